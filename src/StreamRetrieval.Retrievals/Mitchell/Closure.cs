using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Retrievals.Mitchell;

/// <summary>A published way to fix a cloud's temperature: a pair of bands whose emissivities must agree.</summary>
/// <param name="Name">Its name in <c>--methods</c>, and the prefix of its columns.</param>
/// <param name="Needs">The bands that it cannot do without, in words.</param>
internal sealed record Closure(string Name, string Needs, Func<IReadOnlyList<Channel>, int, (int First, int Second)?> Pair)
{
    /// <summary>Mitchell et al. (2006): the window and the best partner that came, related by their Eq. 6.</summary>
    public static readonly Closure Mitchell2006 = new("mitchell2006", "a window band and one near 13.3, 12 or 8.5 µm", (channels, window)
        => new[] { 13.3f, 12f, 8.5f }.Select(um => Near(channels, um, 0.5f)).FirstOrDefault(band => band >= 0 && band != window, -1) is >= 0 and var partner
            ? (window, partner)
            : null);

    /// <summary>Mitchell and d'Entremont (2011): two CO2 bands in which ice has the same emissivity.</summary>
    public static readonly Closure Mitchell2011 = new("mitchell2011", "bands at 13.3 and 14.2 µm", (channels, _)
        => (Near(channels, 13.3f, 0.2f), Near(channels, 14.2f, 0.15f)) is ( >= 0, >= 0) and var pair ? pair : null);

    public static IReadOnlyList<Closure> All { get; } = [Mitchell2006, Mitchell2011];

    /// <summary>Whether a block with these bands can be retrieved this way.</summary>
    public bool Suits(IReadOnlyList<Channel> channels) => Near(channels, 11, 1.5f) is >= 0 and var window && Pair(channels, window) is not null;

    private static int Near(IReadOnlyList<Channel> channels, float um, float withinUm) => Enumerable.Range(0, channels.Count)
        .Where(band => Math.Abs(channels[band].WavelengthUm - um) <= withinUm)
        .OrderBy(band => Math.Abs(channels[band].WavelengthUm - um))
        .FirstOrDefault(-1);
}
