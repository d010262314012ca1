using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Surface;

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

    public IReadOnlyList<Profile> Profiles { get; init; } = [];

    /// <summary>Each pixel's own entry of <see cref="Profiles"/>, or -1. Without it the first profile, if any, stands for the whole region.</summary>
    public int[]? ProfileOfPixel { get; init; }

    public override string Key => Place.Key;

    public override string Scene => Place.Scene;

    public override string Id => Count == 0 ? $"{Scene}/end" : $"{Scene}/{Place.FirstLine}/{Place.FirstColumn}";

    public override bool EndsScene => Place.EndsScene;

    public override int Count => Place.Pixels;

    public override DateTime? Measured => Count == 0 ? null : Time(Count - 1);

    public override Observation EndMark() => new ScanBlock(new(Key, Scene, 0, 0, 0, 0, Place.IsImage, EndsScene: true), Sensor, [], new(0));

    public bool IsOnEarth(int pixel) => Math.Abs(Geometry.Latitude[pixel]) <= 90 && Math.Abs(Geometry.Longitude[pixel]) <= 360;

    public DateTime Time(int pixel) => DateTime.UnixEpoch.AddTicks(UnixMilliseconds[pixel] * TimeSpan.TicksPerMillisecond);
}
