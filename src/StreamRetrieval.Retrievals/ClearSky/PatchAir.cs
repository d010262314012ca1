using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Sensors;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>Some of a sensor's channels, in an order. Two sets are equal if their channels are.</summary>
internal sealed record BandSet(Sensor Sensor, Channel[] Channels)
{
    public bool Equals(BandSet? other) => Sensor == other?.Sensor && Channels.AsSpan().SequenceEqual(other.Channels, ReferenceEqualityComparer.Instance);

    public override int GetHashCode() => HashCode.Combine(Sensor, Channels.Length);
}

/// <summary>All that decides a <see cref="PatchAir"/>, apart from the bands.</summary>
/// <param name="SecantStep">The view's secant is exp(this × <see cref="PatchAir.LogSecantStep"/>).</param>
internal sealed record AirKey(Profile? Profile, AirErrors Errors, float Latitude, DateOnly Date, int SecantStep);

/// <summary>The gas model's answer for one atmosphere at one view angle, with its derivatives.</summary>
/// <remarks>Pixels differ a little from their patch in latitude and angle. The derivatives carry that difference, so patches leave no seams.</remarks>
internal sealed class PatchAir
{
    public const float LogSecantStep = 0.04f;

    /// <summary>About 30 MB. A full disk is worked from north to south, so it does not miss what is forgotten.</summary>
    private const int MostKept = 1500;

    private static readonly Shelf<(BandSet Bands, AirKey Key), PatchAir> Kept = new(MostKept, key => new(key.Bands, key.Key));
    private static readonly Shelf<(float Latitude, int Day), AirColumn> Climates = new(1000, key => Climatology.Air(key.Latitude, key.Day));

    private readonly Sensor sensor;

    private PatchAir(BandSet bands, AirKey key)
    {
        sensor = bands.Sensor;
        var day = key.Date.DayOfYear;
        var climate = Climates[(key.Latitude, day)];
        var air = key.Profile is null ? climate : AirColumn.From(key.Profile, climate);
        (Key, Secant, Levels) = (key, MathF.Exp(key.SecantStep * LogSecantStep), new CloudLevels(air));
        SunDistanceAu = (float)Sun.At(key.Date.ToDateTime(TimeOnly.MinValue)).DistanceAu;
        if (key.Profile is null)
        {
            var north = Climates[(key.Latitude + 0.5f, day)];
            var south = Climates[(key.Latitude - 0.5f, day)];
            var level = air.Locate(2000).Index;
            (WarmingPerDegree, MoisteningPerDegree) = (north.TemperatureK[level] - south.TemperatureK[level], MathF.Log(north.H2oGPerKg[level] / south.H2oGPerKg[level]));
            GroundWarmingPerDegree = north.TemperatureK[air.Surface] - south.TemperatureK[air.Surface];
        }

        // Water vapour is so uncertain, and acts so unevenly, that its derivative is taken across a wide step.
        var (co2, moistening) = (CarbonDioxide.Ppmv(key.Date), -key.Errors.LogMoisture / 2);
        using var paths = sensor.Gas.Paths(air, Secant, co2);
        using var drier = sensor.Gas.Paths(air.Moistened(MathF.Exp(moistening)), Secant, co2);
        using var slanter = sensor.Gas.Paths(air, Secant * MathF.Exp(LogSecantStep), co2);
        Bands = Array.ConvertAll(bands.Channels, channel => new BandAir(channel, sensor.IndexOf(channel), Levels, key.Errors, Secant, paths, (drier, moistening), slanter));
    }

    public AirKey Key { get; }

    public AirErrors Errors => Key.Errors;

    public float Secant { get; }

    public float SunDistanceAu { get; }

    public CloudLevels Levels { get; }

    /// <summary>In the order of the block's channels.</summary>
    public BandAir[] Bands { get; }

    /// <summary>How the climatology changes towards the north. Zero for a given profile.</summary>
    public float WarmingPerDegree { get; }

    public float GroundWarmingPerDegree { get; }

    public float MoisteningPerDegree { get; }

    /// <summary>A band's cloud table at this view angle.</summary>
    public ref readonly ThermalCloud Cloud(int band, Particles particles)
        => ref (Bands[band].Clouds[(int)particles] ??= sensor.Clouds.At(Bands[band].Channel, particles, Secant)).Value;

    public static PatchAir Of(BandSet bands, AirKey key) => Kept[(bands, key)];
}
