using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>Some whole lines of a swath, calibrated and located. NaN means not known.</summary>
/// <param name="Times">Of each line.</param>
internal sealed record SwathLines(int First, DateTime[] Times, PixelGeometry Geometry)
{
    /// <summary>By the instrument's name for the band.</summary>
    public Dictionary<string, float[]> BrightnessK { get; } = [];

    /// <summary>πI/(μ0 F0).</summary>
    public Dictionary<string, float[]> Reflectance { get; } = [];

    public bool[] Suspect { get; } = new bool[Geometry.Latitude.Length];

    public bool IsSunlit => Geometry.SolarZenith.Any(zenith => zenith < 90);

    /// <summary>From the arrays of these names. The azimuths of the sun and of the satellite are both seen from the ground.</summary>
    public static PixelGeometry Located(Func<string, float[]> read, string latitude, string longitude, string viewZenith, string solarZenith, string viewAzimuth, string solarAzimuth) =>
        Array.ConvertAll([latitude, longitude, viewZenith, solarZenith, viewAzimuth, solarAzimuth], name => read(name)) is var arrays && arrays.All(array => array.Length == arrays[0].Length)
            ? new(arrays[0], arrays[1], arrays[2], arrays[3], [.. arrays[4].Zip(arrays[5], (view, sun) => Forward(view - sun))]) : throw new InvalidDataException("its positions and its angles are not of one size");

    /// <summary>Our relative azimuth, 0 for forward scattering, from the angle between sun and satellite as the ground sees them.</summary>
    public static float Forward(float between) => 180 - Math.Abs(MathF.IEEERemainder(between, 360));

    /// <summary>Whether all its arrays are of its size.</summary>
    /// <exception cref="InvalidDataException">They are not.</exception>
    public bool Fits(int columns) => BrightnessK.Values.Concat(Reflectance.Values).Concat([Geometry.Latitude, Geometry.Longitude, Geometry.ViewZenith, Geometry.SolarZenith, Geometry.RelativeAzimuth])
        .All(values => values.Length == Times.Length * columns) ? true : throw new InvalidDataException("its bands and its geolocation are not of one size");

    /// <summary>Adds a solar band that is given as πI/F0.</summary>
    public void AddReflectanceFactor(string band, float[] factor) =>
        Reflectance[band] = [.. factor.Zip(Geometry.SolarZenith, (value, zenith) => zenith < 90 ? value / float.CosPi(zenith / 180) : float.NaN)];
}

/// <summary>One granule or pass of a polar orbiter, whatever its format. It is a scene, and its key is its sensor.</summary>
/// <param name="SensorName">Such as <c>viirs-npp</c>.</param>
/// <param name="Read">Gives its lines from the top, a piece at a time, with the bands of the sensor that the files have.</param>
internal sealed record Swath(string Path, string SensorName, DateTime Start, int Lines, int Columns, Func<Sensor, IEnumerable<SwathLines>> Read)
{
    /// <summary>A whole orbit of VIIRS has 55,000 lines of 3200.</summary>
    private const int MostLines = 100_000, MostColumns = 6400;

    /// <summary>False if its views lie too far apart to be neighbours, as those of HIRS do.</summary>
    public bool IsImage { get; init; } = true;

    /// <summary>The first line and the count of each piece.</summary>
    public static IEnumerable<(int First, int Count)> Pieces(int lines, int most) => Enumerable.Range(0, (lines + most - 1) / most).Select(piece => (piece * most, Math.Min(most, lines - piece * most)));

    /// <exception cref="InvalidDataException">Its size is impossible, or its sensor unknown.</exception>
    public Source AsSource(InputSettings settings, IInputReport report)
    {
        var sensor = Lines is > 0 and <= MostLines && Columns is > 0 and <= MostColumns ? SensorCatalog.Get(SensorName) : throw new InvalidDataException($"it has {Lines} lines of {Columns}, which no instrument makes");
        if (sensor.Name != SensorName)
        {
            report.Note($"{SensorName} has no tables of its own, and uses those of {sensor.Name}");
        }

        return new(SceneName.Of(SensorName, Start), (long)Lines * Columns, Strip.MarkLast(Blocks(sensor, settings, report)));
    }

    // What was read before a fault is kept.
    private IEnumerable<ScanBlock> Blocks(Sensor sensor, InputSettings settings, IInputReport report)
    {
        var (scene, any) = (SceneName.Of(SensorName, Start), false);
        using var pieces = Read(sensor).GetEnumerator();
        while (report.Try<bool?>(Path, () => pieces.MoveNext() && pieces.Current.Fits(Columns)) is var more && (more ?? !(any = true)))
        {
            var (piece, at) = (pieces.Current, pieces.Current.Geometry);
            var whole = new ScanBlock(new(SensorName, scene, piece.First, 0, piece.Times.Length, Columns, IsImage, EndsScene: false), sensor, Strip.Times(piece.Times, Columns), at with { Latitude = Array.ConvertAll(at.Latitude, north => Math.Abs(north) <= 90 ? north : float.NaN) })
            {
                BrightnessK = piece.BrightnessK,
                Reflectance = piece.IsSunlit ? piece.Reflectance : [],
                Suspect = piece.Suspect,
            };
            foreach (var block in Strip.Split(whole))
            {
                any = true;
                yield return settings.Profiles.Complete(block, Start, report);
            }
        }

        if (!any)
        {
            report.Failed(Path, "none of its lines is located");
        }
    }
}
