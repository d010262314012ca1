using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Retrievals.Methods.Liu2000;

/// <summary>Liu and Curry (2000), Section 3: ice water path and size from the depressions at two frequencies, over the sea.</summary>
internal sealed class Liu2000Method() : PublishedMethod(Id)
{
    public const string Id = "liu2000";

    /// <summary>Above this ratio of the 220 and 150 GHz depressions, the crystals are too small to be sized.</summary>
    public const double LargestRatio = 3.25;

    public static readonly Quantity LowDepression = new("depression_low_k", "K", "The clear sky less the measurement, at 150 GHz; on a sounder with no 220 GHz, near 89.");
    public static readonly Quantity HighDepression = new("depression_high_k", "K", "The same at 220 GHz; on such a sounder, near 157.");

    /// <summary>Tables are made for steps of this much liquid. Where a class has liquid and none is given, it has the second.</summary>
    private const float LiquidStepGm2 = 25, UsualLiquidGm2 = 150;

    /// <summary>The error of a depression, a round figure for what the ice's height adds, and the paper's for an assumed size and unknown liquid.</summary>
    private const double ErrorK = 2, HeightError = 0.25, AssumedSizeError = 0.6;

    /// <summary>Near 89 GHz the sea, the vapour and the liquid all show, and the clear sky is less well known.</summary>
    private const double WindowErrorK = 6;

    private readonly Shelf<(SounderAir, SounderSky, int, (int, int)), DepressionTable> tables = new(1500, key => new(key.Item1, key.Item2, key.Item3, key.Item4));

    /// <summary>150 and 220 GHz. Without 220, the pair that the paper suggests for deep cloud.</summary>
    public static (int Low, int High) Pair(IReadOnlyList<MicrowaveChannel> channels)
    {
        return Near(220) is var high && channels[high].Ghz > 200 ? (Near(150), high) : (Near(89), Near(150));

        int Near(double ghz) => Enumerable.Range(0, channels.Count).MinBy(c => Math.Abs(channels[c].Ghz - ghz));
    }

    /// <summary>The size that the 1D retrieval assumes. The paper's law is not given; this one runs from 200 µm at -20 °C to 130 at -65.</summary>
    public static double AssumedSizeUm(double topK) => 240 * Math.Exp(0.01 * (Math.Clamp(topK, 190, 273) - 273));

    /// <summary>NaN for a water path if there is no detectable ice, and for a size if it is only assumed.</summary>
    public static (double PathGm2, double SizeUm) Solve(DepressionTable table, double lowK, double highK, double largestRatio, double topK) =>
        !(lowK > 0 && highK > 0) ? (double.NaN, double.NaN) : highK / lowK < largestRatio ? table.Invert(lowK, highK) : (table.PathOf(AssumedSizeUm(topK), lowK + highK), double.NaN);

    public override SounderAnswer Retrieve(SounderProduct best)
    {
        var (answer, channels) = (new SounderAnswer(Name, best.Pixel.Length, LowDepression, HighDepression), best.Block.Sensor.Microwave);
        var pair = Pair(channels);

        // The smallest crystals scatter as the fourth power of the frequency, so the limit of another pair is scaled by that.
        var largestRatio = LargestRatio * Math.Pow(channels[pair.High].Ghz / channels[pair.Low].Ghz / (220.0 / 150), 4);
        foreach (var view in best.Views.Where(view => (view.Quality & SounderView.Mimics) == 0))
        {
            var (lowK, highK) = (answer.More(0)[view.Row] = -view.Measured[pair.Low], answer.More(1)[view.Row] = -view.Measured[pair.High]);
            var kind = answer.Class[view.Row] = best.Best.Class[view.Row];
            if (kind <= CloudClass.Clear || view.LiquidGm2 > CloudClasses.RainingGm2)
            {
                continue;
            }

            var sky = new SounderSky(kind, !kind.HasLiquid() ? 0 : float.IsNaN(view.LiquidGm2) ? UsualLiquidGm2 : LiquidStepGm2 * MathF.Round(view.LiquidGm2 / LiquidStepGm2));
            var table = tables[(view.Air, sky, view.Angle, pair)];
            if (Solve(table, lowK, highK, largestRatio, float.IsNaN(view.TopK) ? view.Air.Kelvin(sky.Levels.Top) : view.TopK) is ( > 0, _) and var (path, size))
            {
                var (moreLow, moreHigh) = (table.Invert(lowK + (channels[pair.Low].Ghz < 100 ? WindowErrorK : ErrorK), highK), table.Invert(lowK, highK + ErrorK));
                var pathSd = double.IsNaN(size) ? path * double.Hypot(AssumedSizeError, ErrorK / (lowK + highK)) : Sd(path, moreLow.PathGm2, moreHigh.PathGm2, HeightError);
                answer.Set(view.Row, ((float)path * view.PathFactor, (float)pathSd * view.PathFactor), double.IsNaN(size) ? null : ((float)size, (float)Sd(size, moreLow.SizeUm, moreHigh.SizeUm, HeightError / 2)));
            }
        }

        return answer;

        static double Sd(double value, double first, double second, double share) => double.Hypot(double.Hypot(first - value, second - value), share * value);
    }
}
