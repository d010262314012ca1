using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Retrievals;

/// <summary>A band that a paper uses, and how far from it another instrument's may lie.</summary>
internal sealed record BandNeed(float Um, float WithinUm)
{
    public static readonly BandNeed Shortwave = new(3.74f, 0.3f), Window8 = new(8.5f, 0.5f), Window11 = new(11, 0.7f), Window12 = new(12, 0.5f);
    public static readonly BandNeed LowerCarbonDioxide = new(13.3f, 0.2f), UpperCarbonDioxide = new(14.2f, 0.15f);

    /// <summary>What may close the equations beside a window band, the best first.</summary>
    public static readonly BandNeed[] Partners = [new(13.3f, 0.5f), Window12, Window8];

    /// <summary>The nearest of these channels, or -1.</summary>
    public int In(IReadOnlyList<Channel> channels) => Enumerable.Range(0, channels.Count)
        .Where(band => Math.Abs(channels[band].WavelengthUm - Um) <= WithinUm)
        .OrderBy(band => Math.Abs(channels[band].WavelengthUm - Um))
        .FirstOrDefault(-1);

    /// <summary>Those of the needs that the channels do not meet, in words; null if they meet all.</summary>
    public static string? Unmet(IReadOnlyList<Channel> channels, params BandNeed[] needs) => needs.Where(need => need.In(channels) < 0).ToList() is [_, ..] unmet
        ? string.Join(" and ", unmet.Select(need => FormattableString.Invariant($"a band near {need.Um:0.#} µm")))
        : null;
}
