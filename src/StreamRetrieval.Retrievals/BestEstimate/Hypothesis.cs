using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>One kind of scene that a pixel may show, and what is believed of it beforehand. All the priors are broad, round figures.</summary>
/// <param name="Prior">Its share of all pixels.</param>
/// <param name="Cloud">Of the cloud that is seen; null for a clear sky.</param>
/// <param name="Depth">The median optical depth, and the standard deviation of its logarithm.</param>
/// <param name="Diameter">The same for the effective diameter in µm.</param>
/// <param name="Range">The warmest and the coldest air in which the cloud is sought.</param>
/// <param name="OverWater">Whether a thick water cloud takes the place of the ground.</param>
internal sealed record Hypothesis(
    int Index,
    float Prior,
    Particles? Cloud,
    (float Median, float LogSd) Depth = default,
    (float Median, float LogSd) Diameter = default,
    (float WarmestK, float ColdestK) Range = default,
    bool OverWater = false)
{
    public static readonly Hypothesis Clear = new(0, 0.25f, null);
    public static readonly Hypothesis Ice = new(1, 0.27f, Particles.Ice, (2, 1.5f), (52, 0.5f), (268, 0));
    public static readonly Hypothesis Liquid = new(2, 0.36f, Particles.Drops, (5, 1.2f), (18, 0.4f), (400, CloudLevels.HomogeneousFreezingK));
    public static readonly Hypothesis Mixed = new(3, 0.04f, Particles.Mixed, (5, 1.2f), (32, 0.35f), (273, CloudLevels.HomogeneousFreezingK));
    public static readonly Hypothesis IceOverWater = new(4, 0.08f, Particles.Ice, (0.8f, 1), (52, 0.5f), (250, 0), OverWater: true);

    public static readonly Hypothesis[] All = [Clear, Ice, Liquid, Mixed, IceOverWater];

    /// <summary>The air in which the lower cloud of <see cref="IceOverWater"/> is sought is warmer than this.</summary>
    public const float ColdestLowerCloudK = 250;

    /// <summary>The logarithm of how likely such a cloud is: drops thin out towards -38 °C, and ice towards 0 °C. Large drops rain out.</summary>
    /// <remarks>Ice that is too thin to hide a water cloud does not count as a layer: the cloud seen there is the water.</remarks>
    public T LogChance<T>(T kelvin, T logDepth, T logDiameter)
        where T : unmanaged, ILanes<T>
    {
        const float PerKelvin = 1 / 3f, DropsK = 243, IceK = 254, MixedK = 268, ThinnestLayer = 0.3f, LargestDropsUm = 40;
        var againstDrops = Cloud == Particles.Ice ? 0f : LaneMath.Exp((DropsK - kelvin) * PerKelvin);
        var againstIce = Cloud == Particles.Drops ? 0f : LaneMath.Exp((kelvin - (Cloud == Particles.Ice ? IceK : MixedK)) * PerKelvin);
        var againstLayer = OverWater ? LaneMath.Exp((MathF.Log(ThinnestLayer) - logDepth) * 8f) : 0f;
        var againstSize = Cloud == Particles.Drops ? LaneMath.Exp((logDiameter - MathF.Log(LargestDropsUm)) * 8f) : 0f;
        return -LaneMath.Log(1f + againstDrops + againstIce + againstLayer + againstSize);
    }
}
