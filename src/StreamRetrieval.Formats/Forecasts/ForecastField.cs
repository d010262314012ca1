namespace StreamRetrieval.Formats.Forecasts;

/// <summary>What is taken from a weather model, in SI units. The first three come on pressure levels.</summary>
internal enum Weather
{
    Temperature,
    SpecificHumidity,
    RelativeHumidityPercent,
    GroundPressure,
    GroundHeight,
    SkinTemperature,
    ScreenTemperature,
    SnowWaterKgM2,
    SeaIceShare,
}

/// <summary>One quantity at one level and time. It is read only when a scene needs it.</summary>
/// <param name="Hpa">0 at the ground.</param>
internal sealed record ForecastField(Weather What, float Hpa, DateTime Time, LatLonGrid Grid, Func<float[]> Read)
{
    public required string Path { get; init; }

    /// <summary>When the model was started. Of two fields for one time, the later run's is used.</summary>
    public DateTime Run { get; init; }
}

/// <summary>The four nodes around a place, and how far the place lies from the first towards the others.</summary>
internal readonly record struct GridCell(int First, int Beside, int Across, float Along, float Down)
{
    public int Node(int corner) => First + (corner & 1) * Beside + (corner >> 1) * Across;

    public float Weight(int corner) => ((corner & 1) == 0 ? 1 - Along : Along) * (corner < 2 ? 1 - Down : Down);

    public float Of(float[] values) => float.Lerp(float.Lerp(values[Node(0)], values[Node(1)], Along), float.Lerp(values[Node(2)], values[Node(3)], Along), Down);
}

/// <summary>A regular grid, row by row. Rows run east, and follow each other northward or southward.</summary>
internal sealed record LatLonGrid(double FirstNorth, double NorthStep, int Rows, double FirstEast, double EastStep, int Columns)
{
    /// <summary>A global grid of a tenth of a degree has 6.5 million.</summary>
    public const int MostPoints = 7_000_000;

    public int Points { get; } = Rows > 0 && Columns > 0 && (long)Rows * Columns <= MostPoints && Math.Abs(NorthStep) > 0 && EastStep > 0
        ? Rows * Columns : throw new InvalidDataException($"its grid of {Rows} x {Columns} points is impossible, or has over {MostPoints:N0}");

    private bool IsRound => Columns * EastStep > 360 - EastStep / 2;

    /// <summary>Whether a place is on the grid, or within half a step of its edge.</summary>
    public bool Covers(double north, double east) => Math.Abs(Row(north) - (Rows - 1) / 2.0) <= Rows / 2.0 && (IsRound || Math.Abs(Column(east) - (Columns - 1) / 2.0) <= Columns / 2.0);

    /// <summary>A place beyond the grid is moved to its edge.</summary>
    public GridCell Cell(double north, double east)
    {
        var (row, column) = (Math.Clamp(Row(north), 0, Rows - 1), IsRound ? (Column(east) + 360 / EastStep) % (360 / EastStep) : Math.Clamp(Column(east), 0, Columns - 1));
        var (top, left) = ((int)row, Math.Min((int)column, Columns - 1));
        return new(top * Columns + left, left + 1 < Columns ? 1 : -left, top + 1 < Rows ? Columns : 0, (float)(column - left), (float)(row - top));
    }

    public (float North, float East) Place(int node) => ((float)(FirstNorth + node / Columns * NorthStep), (float)Math.IEEERemainder(FirstEast + node % Columns * EastStep, 360));

    private double Row(double north) => (north - FirstNorth) / NorthStep;

    private double Column(double east) => (east - FirstEast - (Columns - 1) * EastStep / 2) / 360 is var turns ? (turns - Math.Round(turns)) * 360 / EastStep + (Columns - 1) / 2.0 : 0;
}
