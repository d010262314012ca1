using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;

namespace StreamRetrieval.Retrievals.Scenes;

/// <summary>What is said of an imager's scene as a whole, when it ends.</summary>
/// <param name="Papers">The same by the paper's own screening and optics, if it was asked for.</param>
internal sealed record SceneProduct(BlockPlace Place, DateTime Time, SupercooledTally[] Places, FractionBin[] Bins, FractionBin[]? Papers)
{
    /// <summary>Null for a scene that had no block.</summary>
    public static SceneProduct? Of(BetaBins sums, bool withPapers, bool isIncomplete = false)
    {
        var quality = (sums.HasBestEstimate ? Quality.BestEstimateTemperature : 0) | (isIncomplete ? Quality.Incomplete : 0);
        return sums.Latest is var (place, time) ? new(place, time, sums.Places, Fractions(sums.Ours, false), withPapers ? Fractions(sums.Papers, true) : null) : null;

        FractionBin[] Fractions(BetaSum[] bins, bool isPapers) => LiquidFraction.Of(bins, sums.Bands is { } bands ? isPapers ? new PapersOptics(bands) : new BestOptics(bands) : null, quality);
    }

    /// <summary>An alert for the wettest bin among those whose beta stands three errors above the baseline. Null if none has enough liquid.</summary>
    public Alert? Alert(AlertRules rules)
    {
        var (index, bin) = Bins.Index().Where(bin => bin.Item.Fraction >= rules.LeastLiquidFraction && Score(bin.Item) >= 3).DefaultIfEmpty().MaxBy(bin => bin.Item?.Fraction);
        return bin is null ? null : Places[index].ToAlert(Place, "liquid-fraction", Place.Key, Time, [[SceneWatch.Hull(Places[index].Corners(Places[index].Centre.Longitude))]]) with
        {
            // The chance that beta is above the threshold, by the logistic form of the normal law.
            Probability = (float)(1 / (1 + Math.Exp(-1.7 * (bin.Beta.Mean - bin.Threshold) / bin.BetaError))),
            LiquidFraction = (float)bin.Fraction,
        };

        static double Score(FractionBin bin) => (bin.Beta.Mean - bin.Baseline) / bin.BetaError;
    }
}
