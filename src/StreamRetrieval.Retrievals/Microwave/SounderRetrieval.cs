using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>Ice water path and size from all of a sounder's channels, on the physics of Liu and Curry (2000). It keeps the tables that it builds.</summary>
internal sealed class SounderRetrieval
{
    public static readonly Quantity IceProbability = new("ice_probability", "1", "The chance that there is ice. From 0.9 on it is retrieved.");

    private const float Detected = 0.9f, PoorCost = 4;

    /// <summary>What spheres of one distribution, filling the beam, cannot know of real ice. It is in the logarithm, and a round figure.</summary>
    private const float PathModelError = 0.25f, SizeModelError = 0.12f;

    /// <summary>It takes falling snow or graupel to scatter this much near 89 GHz, or to hold this much ice.</summary>
    private const float RainDepressionK = 15, RainingIceGm2 = 2000;

    private readonly Shelf<SounderAirKey, SounderAir> airs = new(300, key => new(key));
    private readonly Shelf<(SounderAir Air, bool IsSea, int Angle, int Mask), CloudMixture> mixtures;

    public SounderRetrieval()
    {
        // About 20 MB and 30 MB.
        var ensembles = new Shelf<(SounderAir Air, bool IsSea, int Angle), CloudEnsemble>(80, key => new(key.Air, key.IsSea, key.Angle));
        mixtures = new(200, key => new(ensembles[(key.Air, key.IsSea, key.Angle)], key.Mask));
    }

    public SounderProduct Retrieve(ScanBlock block)
    {
        var pixels = block.PixelsOnEarth();
        List<SounderView> views = [.. pixels.Select((pixel, row) => SounderView.Of(block, row, pixel, airs)).OfType<SounderView>()];
        var product = new SounderProduct(block, pixels, Array.ConvertAll(pixels, _ => Quality.NoData), views, new(null, pixels.Length, IceProbability));

        // A table's rows come in any order. Taking them air by air keeps each one's tables on the shelf while they are needed.
        foreach (var view in views.GroupBy(view => view.Air).SelectMany(group => group))
        {
            product.Quality[view.Row] = view.Quality | Retrieve(view, product.Best);
        }

        return product;
    }

    private Quality Retrieve(SounderView view, SounderAnswer answer)
    {
        // Where the surface may pass for ice, only the channels that cannot see it may say that there is some.
        var witnesses = view.Mask & ((view.Quality & SounderView.Mimics) == 0 ? -1 : view.Air.BlindChannels);
        var rain = view.LiquidGm2 > CloudClasses.RainingGm2 ? Quality.Rain : 0;
        if (witnesses == 0)
        {
            answer.Class[view.Row] = CloudClasses.Of(view.TopK, view.LiquidGm2, CloudClass.Unknown);
            return rain | Quality.SurfaceSeen;
        }

        var ice = Weigh(view, witnesses);
        var isDetected = (answer.More(0)[view.Row] = ice.IceChance) >= Detected;
        ice = isDetected && witnesses != view.Mask ? Weigh(view, view.Mask) is { IceChance: > 0 } all ? all : ice : ice;
        answer.Class[view.Row] = isDetected ? CloudClasses.Of(view.TopK < ClearSky.CloudLevels.FreezingK ? view.TopK : float.NaN, view.LiquidGm2, ice.Class) : CloudClasses.Of(view.TopK, view.LiquidGm2, CloudClass.Clear);
        var quality = rain | (ice.Cost > PoorCost ? Quality.PoorFit : 0);
        if (!isDetected)
        {
            return quality | Quality.NoDetectableIce;
        }

        var (path, size, isSized) = (MathF.Exp(ice.LogPath) * view.PathFactor, MathF.Exp(ice.LogSize), ice.LogSizeSd < 0.9f * CloudEnsemble.LogSizeSd);
        answer.Set(view.Row, (path, path * float.Hypot(ice.LogPathSd, PathModelError)), isSized ? (size, size * float.Hypot(ice.LogSizeSd, SizeModelError)) : null);
        return quality | (isSized ? 0 : Quality.SizeUnknown) | (float.IsNaN(view.TopK + view.LiquidGm2) ? Quality.ClassInferred : 0)
            | (path > RainingIceGm2 || (!view.Air.IsDry && view.Air.Channels[0].Ghz < 100 && view.Measured[0] < -RainDepressionK) ? Quality.Rain : 0);
    }

    private IcePosterior Weigh(SounderView view, int mask) => mixtures[(view.Air, view.IsSea, view.Angle, mask)].Weigh(view.Measured);
}
