using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Retrievals.TwoChannel;

/// <summary>A published way to fix a cloud's temperature: a pair of bands whose emissivities must agree.</summary>
/// <param name="Pair">Of these channels, given the window among them. Null if they hold no such pair.</param>
/// <param name="AreEqual">Whether the two emissivities are taken as equal, and not as related by the crystals' absorption.</param>
internal sealed record Closure(Func<IReadOnlyList<Channel>, int, (int First, int Second)?> Pair, bool AreEqual)
{
    /// <summary>Mitchell et al. (2006): the window and the best partner that came, related by their Eq. 6.</summary>
    public static readonly Closure WindowAndPartner = new(
        (channels, window) => BandNeed.Partners.Select(need => need.In(channels)).FirstOrDefault(band => band >= 0 && band != window, -1) is >= 0 and var partner ? (window, partner) : null,
        AreEqual: false);

    /// <summary>Mitchell and d'Entremont (2011): two CO2 bands in which ice has the same emissivity.</summary>
    public static readonly Closure CarbonDioxidePair = new(
        (channels, _) => (BandNeed.LowerCarbonDioxide.In(channels), BandNeed.UpperCarbonDioxide.In(channels)) is ( >= 0, >= 0) and var pair ? pair : null,
        AreEqual: true);

    /// <summary>By band, the radiance to take from each measurement first. Null for none.</summary>
    public float[]? Bias { get; init; }

    /// <summary>Null to choose by latitude.</summary>
    public SizeScheme? Scheme { get; init; }
}
