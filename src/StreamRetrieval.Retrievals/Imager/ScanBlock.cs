using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>Where a block lies in its scene.</summary>
/// <param name="Key">The place being watched, such as a sector. State never reaches beyond it.</param>
/// <param name="Scene">One scan of that place.</param>
/// <param name="IsImage">Whether pixels side by side are neighbours on the Earth. A table's rows are not.</param>
/// <param name="EndsScene">Whether this is the scene's last block. One with no pixels is only that mark.</param>
internal sealed record BlockPlace(string Key, string Scene, int FirstLine, int FirstColumn, int Lines, int Columns, bool IsImage, bool EndsScene)
{
    public int Pixels => Lines * Columns;
}

/// <summary>A rectangle of calibrated, located pixels, line by line, with all else that their retrieval needs. NaN means not known.</summary>
internal sealed record ScanBlock(BlockPlace Place, Sensor Sensor, long[] UnixMilliseconds, PixelGeometry Geometry) : Observation
{
    /// <summary>By the instrument's name for the band.</summary>
    public IReadOnlyDictionary<string, float[]> BrightnessK { get; init; } = new Dictionary<string, float[]>();

    /// <summary>πI/(μ0 F0), by band.</summary>
    public IReadOnlyDictionary<string, float[]> Reflectance { get; init; } = new Dictionary<string, float[]>();

    /// <summary>Where the instrument doubts one of the bands.</summary>
    public bool[]? Suspect { get; init; }

    /// <summary>Where this is null, the land mask decides.</summary>
    public SurfaceKind?[]? Surface { get; init; }

    public float[]? SkinK { get; init; }

    /// <summary>Whether snow or sea ice covers the ground. Where this is null, the temperature must tell.</summary>
    public bool[]? Frozen { get; init; }

    /// <summary>For a sounder, from other instruments.</summary>
    public float[]? CloudTopK { get; init; }

    public float[]? LiquidPathGm2 { get; init; }

    public IReadOnlyList<Profile> Profiles { get; init; } = [];

    /// <summary>Each pixel's own entry of <see cref="Profiles"/>, or -1. Without it the first profile, if any, stands for the whole region.</summary>
    public int[]? ProfileOfPixel { get; init; }

    /// <summary>Whether its profiles and skin temperatures come from a weather model's grid, and so are less exact than a pixel's own.</summary>
    public bool IsForecast { get; init; }

    /// <summary>Whether it is the end mark that stands in for a producer that never sent its own.</summary>
    public bool IsAbandoned { get; init; }

    public override string Key => Place.Key;

    public override string Scene => Place.Scene;

    public override string Id => Count == 0 ? $"{Scene}/end" : $"{Scene}/{Place.FirstLine}/{Place.FirstColumn}";

    public override bool EndsScene => Place.EndsScene;

    public override int Count => Place.Pixels;

    public override DateTime? Measured => Count == 0 ? null : Time(Count - 1);

    public override Observation EndMark() => new ScanBlock(new(Key, Scene, 0, 0, 0, 0, Place.IsImage, EndsScene: true), Sensor, [], new(0)) { IsAbandoned = true };

    /// <summary>A pixel's entry of <see cref="Profiles"/>, or -1 for the climatology.</summary>
    public int ProfileIndex(int pixel) => ProfileOfPixel?[pixel] ?? (Profiles.Count > 0 ? 0 : -1);

    /// <summary>Such an entry, and how far it is to be trusted.</summary>
    public (Profile? Profile, AirErrors Errors) AirOf(int index) =>
        index < 0 ? (null, AirErrors.Climatology) : (Profiles[index], ProfileOfPixel is null ? AirErrors.Regional : IsForecast ? AirErrors.Forecast : AirErrors.Local);

    public bool IsOnEarth(int pixel) => IsOnEarth(Geometry.Latitude[pixel], Geometry.Longitude[pixel]);

    public int[] PixelsOnEarth()
    {
        var (pixels, count) = (GC.AllocateUninitializedArray<int>(Count), 0);
        var (north, east) = (Geometry.Latitude, Geometry.Longitude);
        for (var pixel = 0; pixel < pixels.Length; pixel++)
        {
            pixels[count] = pixel;
            count += IsOnEarth(north[pixel], east[pixel]) ? 1 : 0;
        }

        return count == pixels.Length ? pixels : pixels[..count];
    }

    private static bool IsOnEarth(float north, float east) => Math.Abs(north) <= 90 && Math.Abs(east) <= 360;

    public DateTime Time(int pixel) => DateTime.UnixEpoch.AddTicks(UnixMilliseconds[pixel] * TimeSpan.TicksPerMillisecond);
}
