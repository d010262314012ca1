using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval;

/// <summary>The best estimate, for use inside another program. It reads no file and no clock, and may be called from many threads.</summary>
public static class Clouds
{
    private static readonly SounderRetrieval Sounder = new();

    /// <summary>The names of the sensors that have tables of their own.</summary>
    public static IReadOnlyList<string> Sensors { get; } = [.. SensorCatalog.All.Select(sensor => sensor.Name)];

    /// <summary>Retrieves the cloud in each pixel.</summary>
    /// <exception cref="ArgumentException">The sensor is unknown, its bands are missing, the arrays differ in length, or the profile is impossible.</exception>
    public static CloudProperties Retrieve(Pixels pixels)
    {
        var (whole, memory, values) = (Block(pixels), new ClearSkyMemory(), new Dictionary<string, float[]>());
        var (kinds, quality) = (Array.ConvertAll(pixels.Latitude, _ => Names.Of(Phase.Unknown)), Array.ConvertAll(pixels.Latitude, _ => (uint)Quality.NoData));
        foreach (var block in Strip.Split(whole))
        {
            var (located, flags, names, answer) = whole.Sensor.IsSounder ? Sound(block) : Image(block, memory);
            var rows = Array.ConvertAll(located, pixel => (block.Place.FirstLine + pixel / block.Place.Columns) * whole.Place.Columns + block.Place.FirstColumn + pixel % block.Place.Columns);
            Scatter(names, rows, kinds);
            Scatter(Array.ConvertAll(flags, bits => (uint)bits), rows, quality);
            foreach (var (quantity, column) in answer.Columns)
            {
                Scatter(column, rows, values.TryGetValue(quantity.Name, out var all) ? all : values[quantity.Name] = Array.ConvertAll(kinds, _ => float.NaN));
            }
        }

        return new(kinds, quality, values);
    }

    /// <summary>Retrieves the cloud over a site.</summary>
    /// <exception cref="ArgumentException">The wavenumbers do not rise or do not match the radiances, or the profile is impossible.</exception>
    public static CloudProperties Retrieve(ZenithSpectrum spectrum)
    {
        var grid = spectrum.WavenumberCm1;
        if (grid.Length == 0 || grid.Length != spectrum.Radiance.Length || !grid.Zip(grid.Skip(1)).All(pair => pair.First <= pair.Second))
        {
            throw new ArgumentException("There must be a radiance for each wavenumber, and those must rise.", nameof(spectrum));
        }

        var product = GroundRetrieval.Retrieve(new Spectrum(new("site", spectrum.Latitude, float.NaN, float.NaN), spectrum.Time.UtcDateTime, grid, spectrum.Radiance)
        {
            Profile = spectrum.Air?.Checked(),
            CloudBasesM = spectrum.CloudBaseM is { } baseM ? [baseM] : [],
        });
        return new([Names.Of(product.Phase)], [(uint)product.Quality], GroundProduct.Retrieved.SelectMany(quantity => new[] { (quantity, product[quantity].Value), (quantity.Sd, product[quantity].Sd) })
            .Append((Quantities.CloudProbability, product.CloudProbability)).Append((Quantities.SupercooledProbability, product.SupercooledProbability)).ToDictionary(each => each.Item1.Name, each => new[] { each.Item2 }));
    }

    private static ScanBlock Block(Pixels pixels)
    {
        var (sensor, count, columns, sun) = (SensorCatalog.Find(pixels.Sensor), pixels.Latitude.Length, pixels.Columns ?? 1, Sun.At(pixels.Time.UtcDateTime));
        var geometry = new PixelGeometry(pixels.Latitude, pixels.Longitude, pixels.ViewZenith, [.. pixels.Latitude.Zip(pixels.Longitude, (north, east) => sun.ZenithDegrees(north, east))], pixels.RelativeAzimuth ?? Array.ConvertAll(pixels.Latitude, _ => float.NaN));
        var reflectance = pixels.Reflectance ?? new Dictionary<string, float[]>();
        var fault = sensor is null ? $"The sensor '{pixels.Sensor}' is unknown."
            : !sensor.KeyBands.Any(pixels.BrightnessK.ContainsKey) ? $"One of the bands {string.Join(", ", sensor.KeyBands)} is needed."
            : pixels.BrightnessK.Values.Concat(reflectance.Values).Concat([geometry.Longitude, geometry.ViewZenith, geometry.RelativeAzimuth]).Any(values => values.Length != count) ? "The arrays differ in length."
            : columns < 1 || count % columns != 0 ? "The pixels do not make whole lines."
            : null;
        return fault is not null ? throw new ArgumentException(fault, nameof(pixels)) : new(new("", "", 0, 0, count / columns, columns, pixels.Columns is not null, EndsScene: false), sensor!, Strip.Times([pixels.Time.UtcDateTime], count), geometry)
        {
            BrightnessK = pixels.BrightnessK,
            Reflectance = reflectance,
            Profiles = pixels.Air is null ? [] : [pixels.Air.Checked()],
        };
    }

    private static (int[], Quality[], string[], CloudAnswer) Image(ScanBlock block, ClearSkyMemory memory)
    {
        using var patched = ImagerRetrieval.Widest.ModelClearSky(block);
        ImagerRetrieval.Widest.FirstGuess(patched, memory.Correct(block.Place, ClearPixels.Find(patched)));
        var product = ImagerProduct.From(patched, [ImagerRetrieval.Widest.BestEstimate(patched)]);
        return (product.Pixel, product.Quality, Named(product.Best.Phase), product.Best);
    }

    private static (int[], Quality[], string[], CloudAnswer) Sound(ScanBlock block) => Sounder.Retrieve(block) is var product ? (product.Pixel, product.Quality, Named(product.Best.Class), product.Best.Numbers) : default;

    private static void Scatter<TValue>(TValue[] values, int[] rows, TValue[] into)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            into[rows[i]] = values[i];
        }
    }

    private static string[] Named<TKind>(TKind[] kinds)
        where TKind : struct, Enum => Enum.GetValues<TKind>().ToDictionary(kind => kind, Names.Of) is var names ? Array.ConvertAll(kinds, kind => names[kind]) : [];
}
