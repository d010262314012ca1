using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Simulation;

/// <summary>Sixteen simulated lines, and the cloud in each of their pixels.</summary>
internal sealed record SimulatedStrip(ScanBlock Block, SimulatedCloud[] Clouds);

/// <param name="EdgeZenith">The view zenith at either side.</param>
internal sealed record SwathShape(int Columns, float PixelDegrees, float EdgeZenith)
{
    /// <summary>Of 3 km pixels, so that a pass is quick to make.</summary>
    public static readonly SwathShape Coarse = new(480, 0.028f, 48);

    /// <summary>The width and the angles of VIIRS's moderate bands.</summary>
    public static readonly SwathShape Viirs = new(3200, 0.0085f, 70);
}

/// <summary>A polar orbiter's swath, southward over the Bay of Biscay on a spring morning. It lasts three minutes, and comes again every hour.</summary>
internal sealed class SimulatedPass(Sensor sensor, int seed, double minutes)
{
    public const string DefaultSensor = "viirs-npp";

    public static readonly DateTime Start = new(2024, 4, 20, 10, 0, 0, DateTimeKind.Utc);

    private const int StripsPerScene = 24;
    private const float NorthEdge = 53, CentreLongitude = -3;

    /// <summary>What sixteen coarse lines take at the 6.6 km/s of a satellite's ground track.</summary>
    private static readonly TimeSpan StripTime = TimeSpan.FromSeconds(7.5);

    private readonly int strips = (int)Math.Ceiling(TimeSpan.FromMinutes(minutes) / StripTime);
    private readonly SimulatedWeather weather = new(seed);

    public SwathShape Shape { get; init; } = SwathShape.Coarse;

    public long Pixels => (long)strips * Strip.Lines * Shape.Columns;

    /// <summary>The air of the simulation, which its messages carry as their profile.</summary>
    public static Profile Air { get; } = ProfileOf(Climatology.Air(40, Start.DayOfYear + 20));

    public IEnumerable<SimulatedStrip> Strips()
    {
        var (key, random) = ($"simulated-{sensor.Name}-{seed}", new Random(seed));
        for (var strip = 0; strip < strips; strip++)
        {
            var (start, top) = (Start.AddHours(strip / StripsPerScene) + strip % StripsPerScene * StripTime, strip % StripsPerScene * Strip.Lines);
            var ends = strip == strips - 1 || (strip + 1) % StripsPerScene == 0;
            var place = new BlockPlace(key, SceneName.Of(key, start - strip % StripsPerScene * StripTime), top, 0, Strip.Lines, Shape.Columns, IsImage: true, ends);
            var times = Strip.Times([.. Enumerable.Range(0, Strip.Lines).Select(line => start + StripTime * line / Strip.Lines)], Shape.Columns);
            var geometry = Locate(top, Sun.At(start));
            SimulatedCloud[] clouds = [.. geometry.Latitude.Zip(geometry.Longitude, (north, east) => weather.At(north, east, (float)(start - Start).TotalHours))];
            yield return new(RadianceSimulator.Observe(new ScanBlock(place, sensor, times, geometry) { Profiles = [Air] }, clouds, random), clouds);
        }
    }

    private PixelGeometry Locate(int top, Sun sun)
    {
        var geometry = new PixelGeometry(Strip.Lines * Shape.Columns);
        for (var pixel = 0; pixel < geometry.Latitude.Length; pixel++)
        {
            var (line, east) = (top + pixel / Shape.Columns, pixel % Shape.Columns - (Shape.Columns - 1) / 2f);
            var latitude = geometry.Latitude[pixel] = NorthEdge - line * Shape.PixelDegrees;
            geometry.Longitude[pixel] = CentreLongitude + east * Shape.PixelDegrees / float.CosPi(latitude / 180);
            geometry.ViewZenith[pixel] = Math.Abs(east) * 2 * Shape.EdgeZenith / Shape.Columns;
            geometry.SolarZenith[pixel] = sun.ZenithDegrees(latitude, geometry.Longitude[pixel]);

            // The sun stands in the south-east, so the eastern half looks towards it.
            geometry.RelativeAzimuth[pixel] = east > 0 ? 70 : 110;
        }

        return geometry;
    }

    private static Profile ProfileOf(AirColumn air)
    {
        return new(Upward(air.PressureHpa), Upward(air.TemperatureK), Upward(air.H2oGPerKg), Upward(air.O3Ppmv), Upward(air.HeightM));

        float[] Upward(float[] levels) => [.. levels.Take(air.Surface + 1).Reverse()];
    }
}
