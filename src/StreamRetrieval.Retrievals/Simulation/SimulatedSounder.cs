using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Microwave;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Retrievals.Simulation;

/// <summary>The ice in one simulated view. It is NaN where there is none.</summary>
internal readonly record struct SimulatedIce(CloudClass Class, float PathGm2, float SizeUm);

/// <summary>A sounder's pass, southward over the Philippine Sea and New Guinea, under the climatology. It lasts 15 minutes, and comes again every 100.</summary>
internal sealed class SimulatedSounder(Sensor sensor, int seed, double minutes)
{
    public const string DefaultSensor = "mhs-n19";

    private const int Columns = 90, LinesPerScene = 21 * Strip.Lines;
    private const float LineDegrees = 0.158f, NorthEdge = 33, CentreLongitude = 138, EdgeZenith = 58;

    private static readonly TimeSpan LineTime = TimeSpan.FromSeconds(8 / 3.0);
    private static readonly Shelf<(double, int), IceOptics> Optics = new(10_000, key => CepexIce.Optics(key.Item2, key.Item1, 0.75));

    private readonly int lines = Strip.Lines * (int)Math.Max(Math.Round(TimeSpan.FromMinutes(minutes) / LineTime / Strip.Lines), 1);
    private readonly Shelf<SounderAirKey, SounderAir> airs = new(100, key => new(key));
    private readonly SmoothNoise amount = new(seed), coarseness = new(seed + 1), height = new(seed + 2);

    public long Pixels => (long)lines * Columns;

    public IEnumerable<(ScanBlock Block, SimulatedIce[] Ice)> Strips()
    {
        var (key, random) = ($"simulated-{sensor.Name}-{seed}", new Random(seed));
        for (var line = 0; line < lines; line += Strip.Lines)
        {
            var (top, start) = (line % LinesPerScene, SimulatedPass.Start.AddMinutes(100 * (line / LinesPerScene)));
            var place = new BlockPlace(key, SceneName.Of(key, start), top, 0, Strip.Lines, Columns, IsImage: true, line + Strip.Lines == lines || top + Strip.Lines == LinesPerScene);
            var block = new ScanBlock(place, sensor, Strip.Times([.. Enumerable.Range(top, Strip.Lines).Select(scan => start + scan * LineTime)], Columns), Locate(top));
            SimulatedIce[] ice = [.. block.Geometry.Latitude.Zip(block.Geometry.Longitude, (north, east) => IceAt(north / 5 + line / LinesPerScene, east / 5))];
            yield return (Observe(block, ice, random), ice);
        }
    }

    /// <summary>Fills a block that has only its geometry and air, by the retrieval's own forward model, and adds the sensor's noise.</summary>
    public ScanBlock Observe(ScanBlock block, SimulatedIce[] ice, Random random)
    {
        var anyKelvin = Enumerable.Repeat(250f, block.Count).ToArray();
        var blank = block with { BrightnessK = sensor.Microwave.ToDictionary(channel => channel.Band, _ => anyKelvin) };
        var settings = new Shelf<(SounderAir Air, MicrowaveChannel Channel, SounderSky Sky, bool IsSea, int Angle), IceSetting[]>(
            10_000, key => key.Air.Settings(key.Channel, key.Sky, key.IsSea, IceLayerTable.At(key.Angle)));
        SounderView[] views = [.. Enumerable.Range(0, block.Count).Select(pixel => SounderView.Of(blank, pixel, pixel, airs)!)];
        return block with { BrightnessK = sensor.Microwave.Index().ToDictionary(channel => channel.Item.Band, channel => Array.ConvertAll(views, view => Measure(view, channel.Index, channel.Item))) };

        float Measure(SounderView view, int c, MicrowaveChannel channel)
        {
            var (cloud, clearK) = (ice[view.Row], anyKelvin[0] - view.Measured[c]);
            var departureK = cloud.Class == CloudClass.Clear ? 0 : settings[(view.Air, channel, new(cloud.Class, cloud.Class.HasLiquid() ? 120 : 0), view.IsSea, view.Angle)]
                .Zip(channel.Sidebands, (setting, ghz) => setting.Brightness(Optics[(ghz, (int)cloud.SizeUm)], cloud.PathGm2 / view.PathFactor)).Average()
                - view.Air.ClearK(c, view.IsSea, view.Angle * IceLayerTable.LogSecantStep, float.NaN);
            return clearK + departureK + channel.NoiseK * random.NextNormal();
        }
    }

    private static PixelGeometry Locate(int top)
    {
        var geometry = new PixelGeometry(Strip.Lines * Columns);
        for (var pixel = 0; pixel < geometry.Latitude.Length; pixel++)
        {
            var across = 2f * (pixel % Columns) / (Columns - 1) - 1;
            (geometry.Latitude[pixel], geometry.Longitude[pixel]) = (NorthEdge - (top + pixel / Columns) * LineDegrees, CentreLongitude + across * (6.5f + 3 * across * across));
            (geometry.ViewZenith[pixel], geometry.SolarZenith[pixel], geometry.RelativeAzimuth[pixel]) = (Math.Abs(across) * EdgeZenith, 105, 90);
        }

        return geometry;
    }

    private SimulatedIce IceAt(float north, float east) => amount.At(east, north) is > 0.15f and var much
        ? new(CloudClasses.WithIce[(height.At(east / 2, north / 2) > -0.3f ? 2 : 0) + (much > 0.6f ? 1 : 0)], Math.Min(40 * MathF.Exp(4.5f * much), 6000), 20 * MathF.Round(17 * MathF.Exp(0.5f * coarseness.At(east, north))))
        : new(CloudClass.Clear, float.NaN, float.NaN);
}
