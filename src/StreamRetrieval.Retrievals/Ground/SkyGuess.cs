using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>One hypothesis about the sky over a site: a phase, and about where the cloud's base is.</summary>
/// <param name="Phase"><c>Clear</c>, <c>Liquid</c> at any temperature, <c>Ice</c> or <c>Mixed</c>.</param>
/// <param name="Prior">Its chance before the spectrum is seen.</param>
internal readonly record struct SkyGuess(Phase Phase, float Prior, float BaseM = 0, float BaseSdM = 0)
{
    public const float DropLogSd = 0.45f, IceLogSd = 0.55f;

    private const float CeilometerSdM = 40;

    /// <summary>Ice that starts above this is cirrus, which is seldom thick.</summary>
    private const float CirrusM = 6000;

    /// <summary>With no ceilometer.</summary>
    private static readonly (float BaseM, float SdM, float Share)[] Anywhere = [(500, 400, 0.4f), (1800, 700, 0.25f), (4200, 1300, 0.2f), (8000, 1800, 0.15f)];

    private static readonly (Phase Phase, float Share)[] Phases = [(Phase.Liquid, 0.42f), (Phase.Ice, 0.38f), (Phase.Mixed, 0.2f)];

    public bool HasDrops => Phase is Phase.Liquid or Phase.Mixed;

    public bool HasIce => Phase is Phase.Ice or Phase.Mixed;

    /// <summary>The hypotheses that a ceilometer's readings leave open.</summary>
    public static List<SkyGuess> For(IReadOnlyList<float> basesM, SiteAir air)
    {
        List<(float BaseM, float SdM, float Share)> places = basesM.Count == 0 ? [.. Anywhere.Select(place => place with { Share = 0.65f * place.Share })] : [];
        foreach (var (rank, baseM) in basesM.Index())
        {
            var trust = basesM.Count == 1 ? 1 : rank == 0 ? 0.7f : 0.3f;
            places.AddRange(float.IsNaN(baseM) ? Unseen(air).Select(place => place with { Share = 0.15f * trust * place.Share }) : [(baseM, CeilometerSdM, 0.98f * trust)]);
        }

        var guesses = new List<SkyGuess> { new(Phase.Clear, 1 - places.Sum(place => place.Share)) };
        foreach (var (baseM, sdM, share) in places)
        {
            // A phase is passed over where the air is far too cold or too warm for it.
            var node = (int)SiteColumn.NodeAt(baseM);
            var (kelvin, marginK) = (air.TemperatureK.Value[node], 5 + 2 * air.AirSd + 0.012f * sdM);
            guesses.AddRange(Phases.Select(kind => new SkyGuess(kind.Phase, share * kind.Share, baseM, sdM)).Where(guess
                => !(guess.HasDrops && kelvin < CloudLevels.HomogeneousFreezingK - marginK) && !(guess.HasIce && kelvin > CloudLevels.FreezingK + marginK)));
        }

        return guesses;
    }

    // A ceilometer reaches 7.7 km, and misses some thin ice below that. Above it, cirrus most often has its base near -33 °C.
    private static (float BaseM, float SdM, float Share)[] Unseen(SiteAir air) => [(Math.Max(air.HeightOf(240), 8300), 800, 0.95f), (5000, 1800, 0.05f)];

    /// <summary>The prior of an unknown, and its bounds. One that this hypothesis does not have gets no spread.</summary>
    public (float Mean, float Sd, float Least, float Most) Of(Overhead unknown, SiteAir air) => unknown switch
    {
        Overhead.AirK => (0, air.AirSd, -25, 25),
        Overhead.Moisture => (0, air.MoistureSd, -1.5f, 1.5f),
        Overhead.Calibration => (0, 0.004f, -0.1f, 0.1f),
        _ when Phase == Phase.Clear => (0, 0, 0, 0),
        Overhead.LogDepth when !HasDrops && BaseM > CirrusM => (MathF.Log(0.7f), 1, -4.5f, 4.5f),
        Overhead.LogDepth => (MathF.Log(HasDrops ? 3 : 1.3f), 1.2f, -4.5f, 4.5f),
        Overhead.BaseM => (BaseM, BaseSdM, 0, SiteColumn.HighestCloudM),
        Overhead.LogThicknessM => (MathF.Log(Phase switch { Phase.Liquid => 300, Phase.Mixed => 500, _ => 900 }), 0.6f, 3, 8.5f),
        Overhead.DropSize => (CloudGrid.SizeNode(Particles.Drops, 16), HasDrops ? DropLogSd / CloudGrid.LogSizeStep : 0, 0, CloudGrid.Sizes - 1.1f),
        Overhead.IceSize => (CloudGrid.SizeNode(Particles.Ice, 55), HasIce ? IceLogSd / CloudGrid.LogSizeStep : 0, 0, CloudGrid.Sizes - 1.1f),
        Overhead.IceShare => Phase == Phase.Mixed ? (0.45f, 0.25f, 0.1f, 0.85f) : (HasIce ? 1 : 0, 0, 0, 1),
        Overhead.IceSplitError => (0, HasIce ? 0.025f : 0, -0.5f, 0.5f),
        Overhead.IceReflectionError => (0, HasIce ? 0.25f : 0, -0.9f, 1),
        _ => (0, HasIce ? 0.04f : 0, -0.5f, 0.5f),
    };

    /// <summary>The logarithm of how likely such a cloud is. Seen from below, ice reaches down to the melting level. Large drops rain out.</summary>
    public float LogChance(float kelvin, float dropUm) => -MathF.Log(1
        + (HasDrops ? MathF.Exp((241 - kelvin) / 2.5f) + MathF.Pow(dropUm / 36, 8) : 0)
        + (HasIce ? MathF.Exp(Math.Min((kelvin - 270) / 1.2f, 60)) : 0));
}
