using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>From a spectrum to its products: every hypothesis is fitted, and their answers are weighed by their evidence.</summary>
internal static class GroundRetrieval
{
    /// <summary>With fewer windows, phase and size cannot be told apart.</summary>
    private const int FewestWindows = 6;

    private const float PoorCost = 4, OpaqueEmissivity = 0.95f;

    public static GroundProduct Retrieve(Spectrum spectrum) => VectorWidth.Is512 ? Retrieve<Lanes512>(spectrum) : Retrieve<PortableLanes>(spectrum);

    public static GroundProduct Retrieve<T>(Spectrum spectrum)
        where T : unmanaged, ILanes<T>
    {
        if (!spectrum.SeesSky)
        {
            return new(spectrum) { Quality = Quality.HatchClosed };
        }

        var measured = WindowMeans.Of(spectrum);
        if (measured.Means.Length < FewestWindows)
        {
            return new(spectrum) { Quality = Quality.NoData };
        }

        var (air, quality) = SiteAir.For(spectrum, measured.AirK);
        var (fit, fits, heaviest) = (new SkyFit<T>(air, measured, AlignedMemory.ForThisThread()), new List<FittedSky>(), float.MinValue);
        foreach (var guess in SkyGuess.For(spectrum.CloudBasesM, air))
        {
            if (fit.Run(guess, heaviest) is { LogWeight: > float.MinValue } sky)
            {
                fits.Add(sky);
                heaviest = Math.Max(heaviest, sky.LogWeight);
            }
        }

        var product = new GroundProduct(spectrum) { Quality = fits.Count == 0 ? Quality.NoData : quality | (spectrum.CloudBasesM.Any(float.IsFinite) ? 0 : Quality.NoCloudBase) };
        if (fits.MaxBy(sky => sky.LogWeight) is { } best)
        {
            // When even the best fit is poor, the errors are larger than was assumed, and the evidence is softened to match.
            var weights = fits.ConvertAll(sky => MathF.Exp((sky.LogWeight - heaviest) / Math.Max(best.Cost, 1)));
            var total = weights.Sum();
            product.Quality |= best.Cost > PoorCost ? Quality.PoorFit : 0;
            Judge(product, [.. fits.Zip(weights, (sky, weight) => (sky, weight / total)).Where(pair => pair.sky.Guess.Phase != Phase.Clear)]);
        }

        return product;
    }

    private static void Judge(GroundProduct product, List<(FittedSky Sky, float Chance)> clouds)
    {
        float Chance(Phase phase) => clouds.Sum(cloud => cloud.Sky.Guess.Phase == phase ? cloud.Chance : 0);
        var (liquid, ice, mixed) = (Chance(Phase.Liquid), Chance(Phase.Ice), Chance(Phase.Mixed));
        product.CloudProbability = Math.Min(liquid + ice + mixed, 1);
        product.SupercooledProbability = Math.Min(clouds.Sum(cloud => cloud.Sky.Guess.HasDrops ? cloud.Chance * BelowFreezing(cloud.Sky) : 0), 1);
        if (product.CloudProbability < 0.5f)
        {
            (product.Phase, product.Quality) = (Phase.Clear, (product.Quality & ~Quality.NoCloudBase) | Quality.NoCloud);
            return;
        }

        product.Phase = ice >= liquid + mixed ? Phase.Ice : mixed > liquid ? Phase.Mixed : product.SupercooledProbability > 0.5f * (liquid + mixed) ? Phase.Supercooled : Phase.Liquid;
        foreach (var (index, quantity) in GroundProduct.Retrieved.Index())
        {
            var (ofDrops, ofIce) = (ReferenceEquals(quantity, GroundProduct.LiquidDiameter), ReferenceEquals(quantity, GroundProduct.IceDiameter));
            product.Estimates[index] = Mean(clouds, index, guess => (!ofDrops || guess.HasDrops) && (!ofIce || guess.HasIce));
        }

        product.Quality |= (product.Phase == Phase.Mixed ? 0 : Quality.SinglePhase) | (product[Quantities.Emissivity].Value > OpaqueEmissivity ? Quality.Opaque : 0);
        KeepSize(product, GroundProduct.LiquidDiameter, product.Phase != Phase.Ice, SkyGuess.DropLogSd);
        KeepSize(product, GroundProduct.IceDiameter, product.Phase is Phase.Ice or Phase.Mixed, SkyGuess.IceLogSd);
    }

    private static void KeepSize(GroundProduct product, Quantity diameter, bool isPresent, float priorLogSd)
    {
        var isKnown = product[diameter].Sd < 0.95f * priorLogSd * product[diameter].Value;
        product.Quality |= isPresent && !isKnown ? Quality.SizeUnknown : 0;
        product[diameter] = isPresent && isKnown ? product[diameter] : (float.NaN, float.NaN);
    }

    // The bar holds each hypothesis's own error, and their disagreement.
    private static (float Value, float Sd) Mean(List<(FittedSky Sky, float Chance)> clouds, int index, Func<SkyGuess, bool> counts)
    {
        double total = 0, sum = 0, squares = 0;
        foreach (var (sky, chance) in clouds)
        {
            if (chance > 0 && counts(sky.Guess))
            {
                var (value, variance) = sky.Estimates[index];
                (total, sum, squares) = (total + chance, sum + (double)chance * value, squares + chance * ((double)value * value + variance));
            }
        }

        return ((float)(sum / total), (float)Math.Sqrt(Math.Max(squares / total - sum * sum / (total * total), 0)));
    }

    private static float BelowFreezing(FittedSky sky)
    {
        var (kelvin, variance) = sky.Estimates[Array.IndexOf(GroundProduct.Retrieved, Quantities.Temperature)];
        return 1 / (1 + MathF.Exp(1.7f * (kelvin - CloudLevels.FreezingK) / MathF.Sqrt(variance + 0.01f)));
    }
}
