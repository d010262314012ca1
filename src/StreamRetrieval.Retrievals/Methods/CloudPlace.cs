namespace StreamRetrieval.Retrievals.Methods;

/// <summary>The columns of a method that say where a pixel's cloud is, and how black.</summary>
internal sealed class CloudPlace(CloudAnswer answer)
{
    public static readonly Quantity[] Columns = [Quantities.Temperature, Quantities.Height, Quantities.Pressure, Quantities.Emissivity];

    private readonly float[][] columns = Array.ConvertAll(Columns, quantity => answer[quantity]);

    public void Set(PixelSightline sight, double level, float emissivity) =>
        (columns[0][sight.Slot], columns[1][sight.Slot], columns[2][sight.Slot], columns[3][sight.Slot]) = (sight.Kelvin(level), sight.HeightM(level), sight.PressureHpa(level), emissivity);
}
