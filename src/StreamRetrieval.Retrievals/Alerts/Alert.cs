using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Alerts;

internal enum AlertKind
{
    Raised,
    Cleared,
    Detected,
}

/// <summary>A place in degrees, in GeoJSON's order.</summary>
internal readonly record struct LonLat(double Longitude, double Latitude);

/// <summary>One thing to tell. A number that is not known is NaN.</summary>
/// <param name="Subject">The site, the watched region, or the sector in which an area was found.</param>
/// <param name="Time">Of the observation.</param>
internal sealed record Alert(AlertKind Kind, string Id, string Key, string Scene, string Subject, DateTime Time, LonLat Centre, float Probability)
{
    /// <summary>Polygons, each as closed rings with the outer one first. Empty for a site.</summary>
    public IReadOnlyList<LonLat[][]> Outline { get; init; } = [];

    /// <summary>Above sea level for an area; the base above the ground for a site.</summary>
    public float HeightM { get; init; } = float.NaN;

    public float Kelvin { get; init; } = float.NaN;

    public float WaterPathGm2 { get; init; } = float.NaN;

    public float AreaKm2 { get; init; } = float.NaN;

    /// <summary>Of a watched region's pixels.</summary>
    public float Share { get; init; } = float.NaN;

    /// <summary>Of the mass of a scene's thin cloud at this temperature.</summary>
    public float LiquidFraction { get; init; } = float.NaN;

    /// <summary>When a site's alert was raised.</summary>
    public DateTime? Since { get; init; }

    /// <summary>How many alerts its scan gave in all.</summary>
    public int? InScene { get; init; }

    public string Sentence => Kind switch
    {
        AlertKind.Raised => $"Supercooled cloud over {Subject} at {Clock}: base {Rounded(HeightM, 10)} m above the ground, {Details}.",
        AlertKind.Cleared => FormattableString.Invariant($"The supercooled cloud over {Subject} has gone at {Clock}, after {(Time - Since)?.TotalMinutes:0} minutes."),
        _ when LiquidFraction > 0 => FormattableString.Invariant(
            $"Thin cloud around {Place} at {Clock} is {LiquidFraction:0%} liquid by mass at {Kelvin - CloudLevels.FreezingK:0} °C, near {Rounded(HeightM, 100)} m."),
        _ when float.IsNaN(Share) => FormattableString.Invariant($"Supercooled cloud over {Rounded(AreaKm2, 100):N0} km² near {Place} at {Clock}: top near {Rounded(HeightM, 100)} m, {Details}."),
        _ => FormattableString.Invariant($"Supercooled cloud over {Share:0%} of {Subject} at {Clock}: top near {Rounded(HeightM, 100)} m, {Details}."),
    };

    private string Clock => FormattableString.Invariant($"{Time:HH:mm} UTC");

    private string Place => FormattableString.Invariant($"{Centre.Latitude:0.0°N;0.0°S} {Centre.Longitude:0.0°E;0.0°W}");

    private string Details => FormattableString.Invariant($"{Kelvin - CloudLevels.FreezingK:0} °C, about {WaterPathGm2:0} g/m² of liquid, probability {Probability:0%}");

    private static long Rounded(float value, int step) => (long)MathF.Round(value / step) * step;
}
