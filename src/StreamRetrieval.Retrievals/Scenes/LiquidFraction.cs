namespace StreamRetrieval.Retrievals.Scenes;

/// <summary>One temperature bin of a scene. NaN means not retrieved.</summary>
internal sealed record FractionBin(float Kelvin, BetaSum Beta, Quality Quality)
{
    public double Baseline { get; init; } = double.NaN;

    public double Threshold { get; init; } = double.NaN;

    /// <summary>Of the mean beta against the baseline: its own sampling error, and the baseline's spread.</summary>
    public double BetaError { get; init; } = double.NaN;

    public double Fraction { get; init; } = double.NaN;

    public double Sd { get; init; } = double.NaN;

    public double Low { get; init; } = double.NaN;

    public double High { get; init; } = double.NaN;

    public double PlusSd { get; init; } = double.NaN;

    public double DiameterUm { get; init; } = double.NaN;

    public double NumberRatio { get; init; } = double.NaN;
}

/// <summary>The liquid fraction of a scene's cold clouds, from how far beta rises above that of its all-ice bins (Mitchell and d'Entremont 2011, Section 4).</summary>
internal static class LiquidFraction
{
    /// <summary>A bin needs this many pixels, and a baseline this many bins.</summary>
    public const int FewestPixels = 30, FewestBins = 3;

    /// <summary>Beyond this, beta hardly changes with the fraction (Fig. 7).</summary>
    private const double MostReliable = 0.5;

    /// <param name="optics">Null if the scene has no beta.</param>
    public static FractionBin[] Of(BetaSum[] sums, MixedPhaseOptics? optics, Quality quality)
    {
        List<BetaSum> frozen = [.. sums.Take(BetaBins.Frozen).Where(sum => sum.Pixels >= FewestPixels)];
        quality |= optics is null ? Quality.NoBeta : frozen.Count < FewestBins ? Quality.NoBaseline : 0;
        FractionBin[] bins = [.. sums.Select((sum, bin) => new FractionBin(BetaBins.Kelvin(bin), sum, quality | (sum.Pixels < FewestPixels ? Quality.FewPixels : 0)))];
        if (optics is null || frozen.Count < FewestBins)
        {
            return bins;
        }

        var (ofMeans, ofTops) = (Spread(frozen.Select(sum => sum.Mean)), Spread(frozen.Select(sum => sum.Mean + sum.Sd)));
        return [.. bins.Select((bin, index) => Retrieve(bin with { Baseline = ofMeans.Mean, Threshold = ofMeans.Mean + 2 * ofMeans.Sd }, index >= BetaBins.Frozen))];

        FractionBin Retrieve(FractionBin bin, bool mayHoldDrops)
        {
            if (bin.Beta.Pixels < FewestPixels)
            {
                return bin;
            }

            var (beta, top) = (bin.Beta.Mean, bin.Beta.Mean + bin.Beta.Sd);
            bin = bin with { BetaError = double.Hypot(bin.Beta.Sd / Math.Sqrt(bin.Beta.Pixels), ofMeans.Sd), Fraction = 0, Sd = 0, Low = 0, High = 0, PlusSd = 0, NumberRatio = 0 };
            if (!mayHoldDrops)
            {
                return bin with { DiameterUm = optics.Crystals(bin.Kelvin).EffectiveDiameterUm };
            }

            var (ice, drops, isWet) = (optics.Ice(bin.Kelvin, bin.Baseline), optics.Drops(bin.Kelvin, MixedPhaseOptics.UsualDrops), beta > bin.Threshold);
            var fraction = isWet ? ice.ShareOf(drops, beta) : 0;
            var others = isWet ? Array.ConvertAll(MixedPhaseOptics.OtherDrops, other => ice.ShareOf(optics.Drops(bin.Kelvin, other), beta)) : [0];
            var centre = Math.Max(beta, bin.Baseline + bin.BetaError);
            return bin with
            {
                Quality = bin.Quality | (fraction > MostReliable ? Quality.MostlyLiquid : 0),
                Fraction = fraction,
                Sd = (ice.ShareOf(drops, centre + bin.BetaError) - ice.ShareOf(drops, centre - bin.BetaError)) / 2,
                Low = Math.Min(others.Min(), fraction),
                High = Math.Max(others.Max(), fraction),
                PlusSd = Math.Max(top > ofTops.Mean + 2 * ofTops.Sd ? ice.ShareOf(drops, top) : 0, fraction),
                DiameterUm = ice.DiameterUmWith(drops, fraction),
                NumberRatio = isWet ? optics.NumberRatio(bin.Kelvin, bin.Baseline, beta) : 0,
            };
        }
    }

    private static BetaSum Spread(IEnumerable<double> values) => values.Aggregate(default(BetaSum), (sum, value) => sum + new BetaSum(1, value, value * value));
}
