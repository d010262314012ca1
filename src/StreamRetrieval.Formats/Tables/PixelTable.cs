using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Formats.Tables;

/// <summary>A CSV table with one pixel in each row. It is one scene, and its rows are not neighbours.</summary>
internal sealed class PixelTable
{
    // Together these keep a block under a message's megabyte.
    private const int MostRows = 2048, MostProfiles = 64;

    private readonly TextTable table;
    private readonly Sensor sensor;
    private readonly DateTime[] times;
    private readonly PixelGeometry geometry;
    private readonly Dictionary<string, float[]> brightnessK, reflectance;
    private readonly SurfaceKind?[]? surface;
    private readonly float[]? skinK, cloudTopK, liquidGm2;
    private readonly Profile?[] profiles;
    private readonly bool hasOwnProfiles, isForecast;

    public PixelTable(TextTable table, InputSettings settings, IInputReport report)
    {
        this.table = table.Count > 0 ? table : throw new InvalidDataException("the table has no rows");
        sensor = settings.TableSensor ?? throw new InvalidDataException("a pixel table does not say what measured it; give --sensor");
        times = table.Times("time");
        var (latitude, longitude) = (table.Numbers("latitude", -90, 90), table.Numbers("longitude", -180, 360));
        var solarZenith = Optional("solar_zenith", 0, 180) ?? Blank();
        geometry = new(
            latitude,
            Array.ConvertAll(longitude, east => east > 180 ? east - 360 : east),
            Array.ConvertAll(table.Numbers("view_zenith", -90, 90), Math.Abs),
            [.. solarZenith.Select((given, row) => float.IsNaN(given) ? Sun.At(times[row]).ZenithDegrees(latitude[row], longitude[row]) : given)],
            Array.ConvertAll(Optional("relative_azimuth", -360, 360) ?? Blank(), degrees => 180 - Math.Abs(180 - Math.Abs(degrees))));
        brightnessK = sensor.Bands.Where(band => table.Has("bt_" + band)).ToDictionary(band => band, band => Brightness("bt_" + band));
        reflectance = sensor.Reflective.Where(channel => table.Has("reflectance_" + channel.Band))
            .ToDictionary(channel => channel.Band, channel => table.Numbers("reflectance_" + channel.Band, -1, 10, "is it in percent?"));
        skinK = Optional("skin_temperature_k", 150, 400, "is it in Celsius?");
        (cloudTopK, liquidGm2) = sensor.IsSounder ? (Optional("cloud_top_temperature_k", 150, 330, "is it in Celsius?"), Optional("liquid_water_path_gm2", -200, 20_000)) : default;
        surface = table.Has("surface") ? [.. table.Texts("surface").Select(Surface)] : null;

        hasOwnProfiles = table.Has("profile") && settings.Profiles.HasNames;
        var forecast = hasOwnProfiles ? [] : times.Select((time, row) => settings.Profiles.Forecast(time, latitude[row], longitude[row], surface?[row], sensor.IsSounder ? 2.5f : 0.25f, table.Path, report)).ToArray();
        isForecast = forecast.Any(row => row.Profile is not null);
        skinK = isForecast ? [.. forecast.Select((model, row) => skinK?[row] is > 0 and { } given ? given : model.SkinK)] : skinK;
        profiles = hasOwnProfiles
            ? [.. table.Texts("profile").Select((name, row) => name.Length == 0 ? null : settings.Profiles.Named(name) ?? throw table.Error(row, "profile", $"no profile is named '{name}'"))]
            : isForecast ? Array.ConvertAll(forecast, row => row.Profile) : [.. times.Select(time => settings.Profiles.Nearest(time, table.Path, report))];
        if (Enumerable.Range(0, table.Count).Count(row => float.IsNaN(latitude[row] + longitude[row])) is > 0 and var unplaced)
        {
            report.Note($"{table.Path}: {unplaced} rows have no position, and give no product");
        }
    }

    /// <summary>The <c>pixel</c> column, or the rows' numbers.</summary>
    public IEnumerable<string> Names => table.Has("pixel") ? table.Texts("pixel") : Enumerable.Range(0, table.Count).Select(row => $"{row}");

    public static bool IsHeader(IReadOnlyList<string> columns) => columns.Count > 2 && columns.Any(name => name.StartsWith("bt_", StringComparison.Ordinal)) && !columns.Contains("quality");

    /// <param name="taken">The scenes of other tables, from which this one's name must differ.</param>
    public Source AsSource(HashSet<string> taken)
    {
        if (!sensor.KeyBands.Any(brightnessK.ContainsKey))
        {
            var wanted = sensor.KeyBands.Select(band => "bt_" + band);
            throw new InvalidDataException($"it has no window band of {sensor.Name}; one of the columns {string.Join(", ", wanted)} is needed");
        }

        var name = Path.GetFileNameWithoutExtension(table.Path);
        var key = Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? name : $"{name}-{copy}").First(key => taken.Add(SceneName.Of(key, times.Min())));
        return new(table.Path, table.Count, Strip.MarkLast(Blocks(key)));
    }

    public IEnumerable<ScanBlock> Blocks(string key)
    {
        var scene = SceneName.Of(key, times.Min());
        for (int first = 0, end; first < table.Count; first = end)
        {
            // Without a profile column or a forecast, a block has one profile for all its rows, or none.
            var used = new List<Profile?>();
            for (end = first; end < table.Count && end - first < MostRows; end++)
            {
                if (!used.Contains(profiles[end]))
                {
                    if (used.Count == (hasOwnProfiles || isForecast ? MostProfiles : 1))
                    {
                        break;
                    }

                    used.Add(profiles[end]);
                }
            }

            yield return Block(new(key, scene, first, 0, end - first, 1, IsImage: false, EndsScene: false), first..end, [.. used.OfType<Profile>()]);
        }
    }

    private ScanBlock Block(BlockPlace place, Range rows, List<Profile> used) => new(
        place,
        sensor,
        Strip.Times(times[rows], 1),
        new(geometry.Latitude[rows], geometry.Longitude[rows], geometry.ViewZenith[rows], geometry.SolarZenith[rows], geometry.RelativeAzimuth[rows]))
    {
        BrightnessK = brightnessK.ToDictionary(band => band.Key, band => band.Value[rows]),
        Reflectance = reflectance.ToDictionary(band => band.Key, band => band.Value[rows]),
        Surface = surface?[rows],
        SkinK = skinK?[rows],
        CloudTopK = cloudTopK?[rows],
        LiquidPathGm2 = liquidGm2?[rows],
        Profiles = used,
        IsForecast = isForecast,
        ProfileOfPixel = hasOwnProfiles || isForecast ? Array.ConvertAll(profiles[rows], profile => profile is null ? -1 : used.IndexOf(profile)) : null,
    };

    // A stray impossible value costs its pixel a band. A column that is mostly impossible is in another unit.
    private float[] Brightness(string column)
    {
        var kelvin = table.Numbers(column);
        var coldestK = sensor.IsSounder ? SounderView.ColdestK : PatchSorter.ColdestK;
        var tooCold = kelvin.Count(value => value < coldestK && value != 0);
        return tooCold * 2 <= kelvin.Count(float.IsFinite) ? kelvin : table.Numbers(column, coldestK, PatchSorter.HottestK, "is it in Celsius, or a radiance?");
    }

    private SurfaceKind? Surface(string cell, int row) => cell.ToLowerInvariant() switch
    {
        "" => null,
        "sea" or "ocean" or "water" => SurfaceKind.Sea,
        "land" => SurfaceKind.Land,
        "coast" => SurfaceKind.Coast,
        _ => throw table.Error(row, "surface", $"'{cell}' is not sea, land or coast"),
    };

    private float[]? Optional(string column, float least, float most, string hint = "") => table.Has(column) ? table.Numbers(column, least, most, hint) : null;

    private float[] Blank() => [.. Enumerable.Repeat(float.NaN, table.Count)];
}
