using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Forecasts;

/// <summary>The pixels that share a profile: those in one cell of a map, whose ground is in one class of height.</summary>
internal readonly record struct AirCell(float North, float East, float GroundM);

/// <summary>A forecast between two of its times.</summary>
/// <param name="share">How far the moment lies from the first towards the second.</param>
/// <param name="knowsLandSkin">Whether one of them is near enough for the land's temperature, which follows the sun.</param>
internal sealed class ForecastMoment(LatLonGrid grid, ModelHour before, ModelHour after, float share, bool knowsLandSkin)
{
    private const float LapseKPerM = 0.0065f, SeaLevelHpa = 1013.25f, ScaleHeightM = 8300;

    /// <summary>About 2 cm of snow hide the ground, and this share of ice makes a sea unlike water.</summary>
    private const float SnowKgM2 = 5, IceShare = 0.15f;

    private Shelf<AirCell, Profile?>? profiles;

    public bool Covers(float north, float east) => grid.Covers(north, east);

    /// <param name="degrees">The size of the cells. Height classes are 200 m for each degree, but no less.</param>
    public AirCell CellOf(float north, float east, SurfaceKind kind, float degrees)
    {
        var (heightM, stepM) = (kind == SurfaceKind.Sea ? 0 : GroundM(north, east), 200 * Math.Clamp(degrees, 1, 3));
        return new(degrees * MathF.Round(north / degrees), degrees * MathF.Round(east / degrees), stepM * MathF.Round(heightM / stepM));
    }

    /// <summary>NaN if the forecast has no terrain.</summary>
    public float GroundM(float north, float east) => before.At(Weather.GroundHeight, north, east) is var given && float.IsNaN(given)
        ? ScaleHeightM * MathF.Log(100 * SeaLevelHpa / before.At(Weather.GroundPressure, north, east)) : given;

    /// <summary>NaN if it is not known.</summary>
    public float SkinK(float north, float east, SurfaceKind kind) =>
        kind == SurfaceKind.Sea || knowsLandSkin ? float.Lerp(before.SkinK(north, east, kind), share == 0 ? 0 : after.SkinK(north, east, kind), share) : float.NaN;

    /// <summary>Null if the forecast does not say.</summary>
    public bool? IsFrozen(float north, float east, SurfaceKind kind) => (share < 0.5f ? before : after).At(kind == SurfaceKind.Sea ? Weather.SeaIceShare : Weather.SnowWaterKgM2, north, east) is var amount && float.IsNaN(amount)
        ? null : amount > (kind == SurfaceKind.Sea ? IceShare : SnowKgM2);

    /// <summary>Null where the forecast has holes, or is no atmosphere.</summary>
    public Profile? ProfileOf(AirCell cell) => (profiles ??= new(5000, Build))[cell];

    private Profile? Build(AirCell cell)
    {
        List<(float Hpa, float Kelvin, float GPerKg)> air = [.. before.Column(cell.North, cell.East)
            .Join(after.Column(cell.North, cell.East), level => level.Hpa, level => level.Hpa, (a, b) => (a.Hpa, Kelvin: float.Lerp(a.Kelvin, b.Kelvin, share), float.Lerp(a.GPerKg, b.GPerKg, share)))
            .Where(level => float.IsFinite(level.Kelvin))];
        if (air.Count < 4)
        {
            return null;
        }

        // The cell's ground may lie above or below the model's own.
        var (modelM, groundM) = (Or(GroundM(cell.North, cell.East), 0), Or(cell.GroundM, 0));
        var groundHpa = Or(At(Weather.GroundPressure) / 100, SeaLevelHpa * MathF.Exp(-modelM / ScaleHeightM)) * MathF.Exp((modelM - groundM) / ScaleHeightM);
        var above = Math.Clamp(air.FindIndex(level => level.Hpa < groundHpa - 3), 0, air.Count - 2);
        var groundK = Or(At(Weather.ScreenTemperature) + LapseKPerM * (modelM - groundM), air[above].Kelvin + LapseKPerM * ScaleHeightM * MathF.Log(groundHpa / air[above].Hpa));
        air = [(groundHpa, groundK, air[above].GPerKg), .. air[above..]];

        // Rounding keeps a message's metadata short.
        var unknown = air.ConvertAll(_ => float.NaN).ToArray();
        var profile = new Profile([.. air.Select(level => MathF.Round(level.Hpa, 1))], [.. air.Select(level => MathF.Round(level.Kelvin, 2))], [.. air.Select(level => MathF.Round(level.GPerKg, 4))], unknown, [groundM, .. unknown[1..]]);
        return profile.Fault() is null ? profile : null;

        float At(Weather what) => float.Lerp(before.At(what, cell.North, cell.East), after.At(what, cell.North, cell.East), share);

        static float Or(float value, float otherwise) => float.IsFinite(value) ? value : otherwise;
    }
}
