using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>Weighs a pixel's hypotheses by their evidence, and turns them into the product's columns.</summary>
/// <remarks>
/// Temperature, height and emissivity are means over all the cloudy hypotheses, and their bars include the disagreement among them.
/// Optical depth, size and water path mean different things for drops and ice, so they are those of the phase that is reported.
/// </remarks>
internal sealed class Verdict<T>(PatchedBlock patched)
    where T : unmanaged, ILanes<T>
{
    public const float RuledOut = -2e30f;

    private const int Fields = (int)Fitted.Count;

    /// <summary>χ² per measurement above which a fit is flagged.</summary>
    private const float PoorCost = 4;

    /// <summary>A cloud that emits this well hides its own depth, unless sunlight measures it.</summary>
    private const float OpaqueEmissivity = 0.95f;

    private static readonly Quantity[] Retrieved =
    [
        Quantities.Temperature, Quantities.Height, Quantities.Pressure, Quantities.Emissivity, Quantities.Beta,
        Quantities.OpticalDepth, Quantities.Diameter, Quantities.LiquidWaterPath, Quantities.IceWaterPath,
    ];

    private readonly float[] phases = new float[patched.Slots], cloudProbability = patched.NewColumn(), supercooledProbability = patched.NewColumn();
    private readonly (float[] Value, float[] Sd)[] columns = Array.ConvertAll(Retrieved, _ => (patched.NewColumn(), patched.NewColumn()));
    private readonly T[] chance = new T[Hypothesis.All.Length], inPhase = new T[Hypothesis.All.Length];

    private int slot, column;

    public CloudAnswer Answer() => new(null, [(Quantities.Phase, Array.ConvertAll(phases, phase => (Phase)phase))],
    [
        (Quantities.CloudProbability, cloudProbability),
        (Quantities.SupercooledProbability, supercooledProbability),
        .. Retrieved.Zip(columns).SelectMany(pair => new[] { (pair.First, pair.Second.Value), (pair.First.Sd, pair.Second.Sd) }),
        (Quantities.Window, patched[Field.WindowK]),
        (Quantities.ClearWindow, patched[Field.ClearWindowK]),
        (Quantities.ClearWindow.Sd, patched[Field.ClearWindowSd]),
    ]);

    /// <param name="fits">By hypothesis, then by <see cref="Fitted"/>.</param>
    public void Reach(int first, ReadOnlySpan<T> fits)
    {
        (slot, column) = (first, 0);
        var cost = Weigh(fits);
        T ice = Chance(Hypothesis.Ice) + Chance(Hypothesis.IceOverWater), liquid = Chance(Hypothesis.Liquid), mixed = Chance(Hypothesis.Mixed);
        var cloud = T.Min(ice + liquid + mixed, 1f);
        var supercooled = Supercooled(fits, Hypothesis.Liquid);
        T.Store(cloud, cloudProbability.AsSpan(slot));
        T.Store(T.Min(supercooled + Supercooled(fits, Hypothesis.Mixed), cloud), supercooledProbability.AsSpan(slot));

        var cloudy = cloud >= 0.5f;
        var isIce = (ice >= liquid) & (ice >= mixed);
        var isMixed = ~isIce & (mixed > liquid);
        var isLiquid = ~isIce & ~isMixed;
        var water = T.Select(supercooled > 0.5f * liquid, (float)Phase.Supercooled, (float)Phase.Liquid);
        T.Store(T.Select(cloudy, T.Select(isIce, (float)Phase.Ice, T.Select(isMixed, (float)Phase.Mixed, water)), (float)Phase.Clear), phases.AsSpan(slot));
        foreach (var hypothesis in Hypothesis.All.AsSpan(1))
        {
            inPhase[hypothesis.Index] = chance[hypothesis.Index] & hypothesis.Cloud switch { Particles.Ice => isIce, Particles.Drops => isLiquid, _ => isMixed };
        }

        patched.Flag(slot, ~cloudy, Quality.NoCloud);
        patched.Flag(slot, cost > PoorCost, Quality.PoorFit);
        patched.Flag(slot, cloudy & ~isMixed, Quality.SinglePhase);
        patched.Flag(slot, cloudy & isIce & (Chance(Hypothesis.IceOverWater) > Chance(Hypothesis.Ice)), Quality.Multilayer);
        Report(fits, cloudy, isIce, isLiquid);
    }

    private void Report(ReadOnlySpan<T> fits, T cloudy, T isIce, T isLiquid)
    {
        Put(cloudy, Mean(fits, chance, Fitted.Kelvin));
        Put(cloudy, Mean(fits, chance, Fitted.Height));
        Put(cloudy, Mean(fits, chance, Fitted.Pressure));
        var emissivity = Mean(fits, chance, Fitted.Emissivity);
        Put(cloudy, (Clamp<T>(emissivity.Value, 0f, 1f), T.Max(emissivity.Sd, 0.005f)));

        var beta = Mean(fits, inPhase, Fitted.Beta);
        Put(cloudy & IsNumber(beta.Value), beta);
        patched.Flag(slot, cloudy & ~IsNumber(beta.Value), Quality.NoBeta);

        var (depth, diameter, path) = (Mean(fits, inPhase, Fitted.LogDepth), Mean(fits, inPhase, Fitted.LogDiameter), Mean(fits, inPhase, Fitted.LogPath));
        var priorSd = T.Select(isIce, Hypothesis.Ice.Diameter.LogSd, T.Select(isLiquid, Hypothesis.Liquid.Diameter.LogSd, Hypothesis.Mixed.Diameter.LogSd));
        var sizeKnown = diameter.Sd < 0.95f * priorSd;
        var sunMeasures = IsNumber(T.Load(patched[Field.Reflectance].AsSpan(slot))) & (depth.Sd < 0.4f);
        patched.Flag(slot, cloudy & ~sizeKnown, Quality.SizeUnknown);
        patched.Flag(slot, cloudy & (emissivity.Value > OpaqueEmissivity) & ~sunMeasures, Quality.Opaque);
        Put(cloudy, FromLog(depth, 1f));
        Put(cloudy & sizeKnown, FromLog(diameter, 1f));

        // In a mixed cloud each phase is taken to have half of τ, which is itself in doubt, and its own share of De.
        const float Drops = WaterPath.PerDepthAndMicronOfDrops, Crystals = WaterPath.PerDepthAndMicronOfIce;
        var mixedPath = (path.Value, T.Sqrt(Square(path.Sd) + 0.25f));
        Put(cloudy & ~isIce, Choose(isLiquid, FromLog(path, Drops), FromLog(mixedPath, Drops * 0.5f / 1.75f)));
        Put(cloudy & ~isLiquid, Choose(isIce, FromLog(path, Crystals), FromLog(mixedPath, Crystals * 0.5f * 2.5f / 1.75f)));
    }

    // Sets each hypothesis's chance, and gives the cost of the likeliest.
    private T Weigh(ReadOnlySpan<T> fits)
    {
        T heaviest = RuledOut, cost = 0f, total = 0f;
        for (var h = 0; h < chance.Length; h++)
        {
            var logWeight = fits[h * Fields + (int)Fitted.LogWeight];
            (cost, heaviest) = (T.Select(logWeight > heaviest, fits[h * Fields + (int)Fitted.Cost], cost), T.Max(logWeight, heaviest));
        }

        // When even the best fit is poor, the errors are larger than was assumed, and the evidence is softened to match.
        var softening = 1f / Clamp<T>(cost, 1f, 1e6f);
        for (var h = 0; h < chance.Length; h++)
        {
            var behind = (fits[h * Fields + (int)Fitted.LogWeight] - heaviest) * softening;
            total += chance[h] = (behind > -20f) & Exp(behind);
        }

        for (var h = 0; h < chance.Length; h++)
        {
            chance[h] /= total;
        }

        return cost;
    }

    private T Chance(Hypothesis of) => chance[of.Index];

    // The chance that the hypothesis holds, and that its cloud is below freezing.
    private T Supercooled(ReadOnlySpan<T> fits, Hypothesis of) => (Chance(of) > 0f) & Chance(of) * Logistic(
        1.7f * (CloudLevels.FreezingK - fits[of.Index * Fields + (int)Fitted.Kelvin]) / T.Sqrt(fits[of.Index * Fields + (int)Fitted.KelvinVariance] + 0.01f));

    // Over the cloudy hypotheses that have the quantity. NaN if those hold less than half of the weight.
    private static (T Value, T Sd) Mean(ReadOnlySpan<T> fits, T[] weights, Fitted what)
    {
        T all = 0f, total = 0f, mean = 0f, spread = 0f;
        for (var h = 1; h < weights.Length; h++)
        {
            if (!T.Any(weights[h] > 0f))
            {
                continue;
            }

            var value = fits[h * Fields + (int)what];
            var counts = IsNumber(value) & (weights[h] > 0f);
            var (weight, departure) = (counts & weights[h], counts & (value - mean));
            (all, total) = (all + weights[h], total + weight);
            var share = weight / T.Max(total, 1e-20f);
            mean = T.Fma(share, departure, mean);
            spread += weight * T.Fma(departure * departure, 1f - share, counts & fits[h * Fields + (int)what + 1]);
        }

        return (T.Select(total > 0.5f * all, mean, float.NaN), T.Sqrt(spread / T.Max(total, 1e-20f)));
    }

    private static (T Value, T Sd) FromLog((T Value, T Sd) log, T factor)
    {
        var value = factor * Exp(log.Value);
        return (value, value * log.Sd);
    }

    private static (T, T) Choose(T mask, (T Value, T Sd) whereSet, (T Value, T Sd) elsewhere)
        => (T.Select(mask, whereSet.Value, elsewhere.Value), T.Select(mask, whereSet.Sd, elsewhere.Sd));

    // Fills the next of the retrieved columns.
    private void Put(T where, (T Value, T Sd) estimate)
    {
        T.Store(T.Select(where, estimate.Value, float.NaN), columns[column].Value.AsSpan(slot));
        T.Store(T.Select(where, estimate.Sd, float.NaN), columns[column++].Sd.AsSpan(slot));
    }
}
