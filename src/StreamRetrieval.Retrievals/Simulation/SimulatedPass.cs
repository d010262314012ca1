using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Simulation;

/// <summary>Sixteen simulated lines, and the cloud in each of their pixels.</summary>
internal sealed record SimulatedStrip(ScanBlock Block, SimulatedCloud[] Clouds);

/// <summary>A polar orbiter's swath of 3 km pixels, southward over the Bay of Biscay on a spring morning. It lasts three minutes, and comes again every hour.</summary>
internal sealed class SimulatedPass(Sensor sensor, int seed, double minutes)
{
    public const string DefaultSensor = "viirs-npp";

    public static readonly DateTime Start = new(2024, 4, 20, 10, 0, 0, DateTimeKind.Utc);

    private const int Columns = 480, StripsPerScene = 24;
    private const float PixelDegrees = 0.028f, NorthEdge = 53, CentreLongitude = -3, EdgeZenith = 48;

    /// <summary>What sixteen such lines take at the 6.6 km/s of a satellite's ground track.</summary>
    private static readonly TimeSpan StripTime = TimeSpan.FromSeconds(7.5);

    private readonly int strips = (int)Math.Ceiling(TimeSpan.FromMinutes(minutes) / StripTime);
    private readonly SimulatedWeather weather = new(seed);

    public long Pixels => (long)strips * Strip.Lines * Columns;

    /// <summary>The air of the simulation, which its messages carry as their profile.</summary>
    public static Profile Air { get; } = ProfileOf(Climatology.Air(40, Start.DayOfYear + 20));

    public IEnumerable<SimulatedStrip> Strips()
    {
        var (key, random) = ($"simulated-{sensor.Name}-{seed}", new Random(seed));
        for (var strip = 0; strip < strips; strip++)
        {
            var (start, top) = (Start.AddHours(strip / StripsPerScene) + strip % StripsPerScene * StripTime, strip % StripsPerScene * Strip.Lines);
            var ends = strip == strips - 1 || (strip + 1) % StripsPerScene == 0;
            var place = new BlockPlace(key, SceneName.Of(key, start - strip % StripsPerScene * StripTime), top, 0, Strip.Lines, Columns, IsImage: true, ends);
            var times = Strip.Times([.. Enumerable.Range(0, Strip.Lines).Select(line => start + StripTime * line / Strip.Lines)], Columns);
            var geometry = Locate(top, Sun.At(start));
            SimulatedCloud[] clouds = [.. geometry.Latitude.Zip(geometry.Longitude, (north, east) => weather.At(north, east, (float)(start - Start).TotalHours))];
            yield return new(RadianceSimulator.Observe(new ScanBlock(place, sensor, times, geometry) { Profiles = [Air] }, clouds, random), clouds);
        }
    }

    private static PixelGeometry Locate(int top, Sun sun)
    {
        var geometry = new PixelGeometry(Strip.Lines * Columns);
        for (var pixel = 0; pixel < geometry.Latitude.Length; pixel++)
        {
            var (line, east) = (top + pixel / Columns, pixel % Columns - (Columns - 1) / 2f);
            var latitude = geometry.Latitude[pixel] = NorthEdge - line * PixelDegrees;
            geometry.Longitude[pixel] = CentreLongitude + east * PixelDegrees / float.CosPi(latitude / 180);
            geometry.ViewZenith[pixel] = Math.Abs(east) * 2 * EdgeZenith / Columns;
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
