using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;

namespace StreamRetrieval.Retrievals.Scenes;

/// <summary>The sums of beta over the pixels of one temperature bin.</summary>
internal readonly record struct BetaSum(long Pixels, double Sum, double Squares)
{
    public double Mean => Sum / Pixels;

    public double Sd => Pixels > 1 ? Math.Sqrt(Math.Max(Squares - Sum * Sum / Pixels, 0) / (Pixels - 1)) : double.NaN;

    public static BetaSum operator +(BetaSum a, BetaSum b) => new(a.Pixels + b.Pixels, a.Sum + b.Sum, a.Squares + b.Squares);
}

/// <summary>The effective beta of a block or a scene, in the 13 temperature bins of Mitchell and d'Entremont (2011). Its size is fixed.</summary>
internal sealed class BetaBins
{
    public const int Count = 13;

    /// <summary>The bins from -70 to -42 °C, which are all ice.</summary>
    public const int Frozen = 8;

    private const float ColdestK = 203.15f, StepK = 4;

    /// <summary>The paper's limit, so that every level of the cloud is seen.</summary>
    private const float MostEmissivity = 0.7f;

    /// <summary>Ours. Below it, and where the signal is under this many errors of the clear sky, beta is mostly that error.</summary>
    private const float LeastEmissivity = 0.1f, LeastSignal = 4;

    /// <summary>By the paper's screening, which takes only the sea.</summary>
    public BetaSum[] Papers { get; } = new BetaSum[Count];

    /// <summary>By ours.</summary>
    public BetaSum[] Ours { get; } = new BetaSum[Count];

    /// <summary>Where each bin's pixels lie, for an alert.</summary>
    public SupercooledTally[] Places { get; } = [.. Enumerable.Range(0, Count).Select(_ => new SupercooledTally())];

    /// <summary>The latest block's place and time. Null before the first.</summary>
    public (BlockPlace Place, DateTime Time)? Latest { get; private set; }

    /// <summary>The wavelengths of beta's two bands. Null if one never came.</summary>
    public (float WindowUm, float SplitUm)? Bands { get; private set; }

    /// <summary>Whether any temperature was the best estimate's, for want of the CO2 pair.</summary>
    public bool HasBestEstimate { get; private set; }

    public static float Kelvin(int bin) => ColdestK + bin * StepK;

    /// <summary>-1 outside them.</summary>
    public static int Of(float kelvin) => (kelvin - ColdestK) / StepK + 0.5f is >= 0 and < Count and var bin ? (int)bin : -1;

    /// <summary>The screening: a single layer that can be seen through, and a beta that some cloud could have.</summary>
    public static bool Admits(float emissivity, float beta, Quality quality) =>
        emissivity is >= LeastEmissivity and <= MostEmissivity && beta is > 0.5f and < 2 && (quality & (Quality.Multilayer | Quality.Fire | Quality.SlantView)) == 0;

    /// <param name="best">The block's best estimate, by slot.</param>
    public static BetaBins Survey(PatchedBlock patched, CloudAnswer best)
    {
        var (window, split, geometry) = (BandNeed.Window11.In(patched.Channels), BandNeed.Window12.In(patched.Channels), patched.Block.Geometry);
        var bins = new BetaBins { Latest = (patched.Block.Place, patched.Block.Measured!.Value) };
        if (window < 0 || split < 0)
        {
            return bins;
        }

        bins.Bands = (patched.Channels[window].WavelengthUm, patched.Channels[split].WavelengthUm);
        bins.HasBestEstimate = BandNeed.Unmet(patched.Channels, BandNeed.LowerCarbonDioxide, BandNeed.UpperCarbonDioxide) is not null;
        var source = bins.HasBestEstimate ? best : Mitchell2011Method.Retrieve(patched);
        var (kelvin, height, emissivity, beta) = (source[Quantities.Temperature], source[Quantities.Height], source[Quantities.Emissivity], source[Quantities.Beta]);
        var (measured, clear, clearSd, land) = (patched[Field.WindowK], patched[Field.ClearWindowK], patched[Field.ClearWindowSd], patched[Field.Land]);
        var (closed, bestKelvin) = (bins.HasBestEstimate ? beta : source[Mitchell2011Method.SplitEmissivity], best[Quantities.Temperature]);
        foreach (var patch in patched.Patches.Where(patch => patch.Window == window))
        {
            for (var slot = patch.Start; slot < patch.End; slot++)
            {
                if (!(Admits(emissivity[slot], beta[slot], patched.Quality[slot]) && closed[slot] > 0 && Of(kelvin[slot]) is >= 0 and var bin))
                {
                    continue;
                }

                var (one, pixel) = (new BetaSum(1, beta[slot], (double)beta[slot] * beta[slot]), patched.PixelOfSlot[slot]);
                bins.Papers[bin] += land[slot] == 0 ? one : default;

                // The 14.2 µm band hardly sees a warm cloud, and its noise throws pixels into far bins. The best estimate shows which.
                if (clear[slot] - measured[slot] > LeastSignal * clearSd[slot] && Math.Abs(kelvin[slot] - bestKelvin[slot]) <= StepK)
                {
                    bins.Ours[bin] += one;
                    bins.Places[bin].Add(new(geometry.Longitude[pixel], geometry.Latitude[pixel]), 0, 0, kelvin[slot], height[slot], float.NaN);
                }
            }
        }

        return bins;
    }

    public void Add(BetaBins block)
    {
        (Latest, Bands, HasBestEstimate) = (block.Latest, Bands ?? block.Bands, HasBestEstimate || block.HasBestEstimate);
        for (var bin = 0; bin < Count; bin++)
        {
            (Ours[bin], Papers[bin]) = (Ours[bin] + block.Ours[bin], Papers[bin] + block.Papers[bin]);
            Places[bin].Add(block.Places[bin]);
        }
    }
}
