using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

/// <summary>Small scenes with known clouds, and the whole imager retrieval in one call.</summary>
internal static class Skies
{
    public const int Columns = 128;

    /// <summary>Sixteen lines at 45° N, with the simulation's profile and no measurements yet.</summary>
    public static ScanBlock Empty(string sensor = "abi-g16", float solarZenith = 120, SurfaceKind surface = SurfaceKind.Sea, int firstLine = 0)
    {
        const int Count = 16 * Columns;
        var geometry = new PixelGeometry(Filled(45f), Filled(-30f), Filled(35f), Filled(solarZenith), Filled(120f));
        return new(new("key", "scene", firstLine, 0, 16, Columns, IsImage: true, EndsScene: false), SensorCatalog.Get(sensor), Filled(SimulatedPass.Start.UnixMilliseconds()), geometry)
        {
            Profiles = [SimulatedPass.Air],
            Surface = Filled<SurfaceKind?>(surface),
        };

        static TValue[] Filled<TValue>(TValue value) => [.. Enumerable.Repeat(value, Count)];
    }

    public static ScanBlock Under(this ScanBlock block, SimulatedCloud cloud) => block.Under(_ => cloud);

    public static ScanBlock Under(this ScanBlock block, Func<int, SimulatedCloud> ofPixel)
        => RadianceSimulator.Observe(block, [.. Enumerable.Range(0, block.Count).Select(ofPixel)], new Random(1));

    public static ScanBlock WithBands(this ScanBlock block, params string[] bands)
        => block with { BrightnessK = bands.ToDictionary(band => band, band => block.BrightnessK[band]), Reflectance = new Dictionary<string, float[]>() };

    public static ImagerProduct Retrieve(this ScanBlock block, ClearSkyMemory memory = null, ImagerRetrieval imager = null, PublishedMethod method = null)
    {
        imager ??= ImagerRetrieval.Widest;
        using var patched = imager.ModelClearSky(block);
        var published = method?.Begin()(patched, isNew: true);
        imager.FirstGuess(patched, (memory ?? new()).Correct(block.Place, ClearPixels.Find(patched)));
        return ImagerProduct.From(patched, [method is null ? imager.BestEstimate(patched) : published()]);
    }

    public static float Median(this ImagerProduct product, Quantity quantity) => product.Best[quantity].Order().ElementAt(product.Pixel.Length / 2);

    public static double Share(this ImagerProduct product, Phase phase) => product.Best.Phase.Average(found => found == phase ? 1.0 : 0);

    public static double Share(this ImagerProduct product, Quality flag) => product.Quality.Average(found => found.HasFlag(flag) ? 1.0 : 0);
}
