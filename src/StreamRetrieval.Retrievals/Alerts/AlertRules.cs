namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>When supercooled liquid is worth telling someone about. This is the <c>alerts</c> part of the config file.</summary>
internal sealed record AlertRules
{
    /// <summary>A site's alert is raised when its probability has stood at or above this for <see cref="RaiseAfterSeconds"/>.</summary>
    public double RaiseAbove { get; init; } = 0.7;

    public double RaiseAfterSeconds { get; init; } = 60;

    public double ClearBelow { get; init; } = 0.3;

    public double ClearAfterSeconds { get; init; } = 150;

    /// <summary>After a longer silence, the hold time starts again. An AERI pauses about a minute to calibrate.</summary>
    public double LongestGapSeconds { get; init; } = 180;

    /// <summary>A pixel counts as supercooled from this probability on.</summary>
    public double PixelProbability { get; init; } = 0.6;

    public double LeastAreaKm2 { get; init; } = 1500;

    /// <summary>Of the mass, in a temperature bin of a whole scene.</summary>
    public double LeastLiquidFraction { get; init; } = 0.05;

    /// <summary>Why these rules cannot work, or null if they can.</summary>
    public string? Fault() => !(ClearBelow > 0 && ClearBelow < RaiseAbove && RaiseAbove <= 1) ? "clear_below and raise_above must rise in that order, between 0 and 1"
        : RaiseAfterSeconds is not (>= 0 and <= 86_400) || ClearAfterSeconds is not (>= 0 and <= 86_400) ? "raise_after_seconds and clear_after_seconds must be from 0 to 86400"
        : LongestGapSeconds is not (> 0 and <= 86_400) ? "longest_gap_seconds must be above 0, and at most 86400"
        : PixelProbability is not (> 0 and <= 1) ? "pixel_probability must be above 0, and at most 1"
        : LeastAreaKm2 is not > 0 ? "least_area_km2 must be above 0"
        : LeastLiquidFraction is not > 0 ? "least_liquid_fraction must be above 0"
        : null;
}
