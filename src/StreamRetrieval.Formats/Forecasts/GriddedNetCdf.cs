using System.Globalization;
using System.Text.RegularExpressions;
using StreamRetrieval.Formats.Containers;

namespace StreamRetrieval.Formats.Forecasts;

/// <summary>ERA5 and GFS in netCDF, under the names that the Climate Data Store, cfgrib, THREDDS, NOMADS and wgrib2 give.</summary>
internal static partial class GriddedNetCdf
{
    private const float Gravity = 9.80665f;

    private static readonly (Weather What, float Scale, string[] Names)[] Variables =
    [
        (Weather.Temperature, 1, ["t", "Temperature_isobaric", "tmpprs"]),
        (Weather.SpecificHumidity, 1, ["q", "Specific_humidity_isobaric", "spfhprs"]),
        (Weather.RelativeHumidityPercent, 1, ["r", "Relative_humidity_isobaric", "rhprs"]),
        (Weather.GroundPressure, 1, ["sp", "Pressure_surface", "pressfc", "PRES_surface"]),
        (Weather.GroundHeight, 1, ["orog", "Geopotential_height_surface", "hgtsfc", "HGT_surface"]),
        (Weather.GroundHeight, 1 / Gravity, ["z"]),
        (Weather.SkinTemperature, 1, ["skt", "Temperature_surface", "tmpsfc", "TMP_surface"]),
        (Weather.ScreenTemperature, 1, ["t2m", "tmp2m", "TMP_2maboveground"]),
        (Weather.SnowWaterKgM2, 1, ["sdwe", "Water_equivalent_of_accumulated_snow_depth_surface", "weasdsfc", "WEASD_surface"]),
        (Weather.SnowWaterKgM2, 1000, ["sd"]),
        (Weather.SeaIceShare, 1, ["siconc", "ci", "Ice_cover_surface", "icecsfc", "ICEC_surface"]),
    ];

    public static bool Recognises(ArrayFile file) => Axis(file, "lat") is not null && Axis(file, "lon") is not null && Known(file).Any(variable => file.Shape(variable.Name).Length >= 2);

    public static List<ForecastField> Describe(ArrayFile file)
    {
        var (north, east, path, fields) = (file.Values(Axis(file, "lat")!), file.Values(Axis(file, "lon")!), file.Path, new List<ForecastField>());
        var grid = new LatLonGrid(north[0], Step(north), north.Length, east[0], Step(east), east.Length);
        foreach (var (name, what, scale, hpa) in Known(file))
        {
            var shape = file.Shape(name);
            var axes = shape is [.. var first, var rows, var columns] && (rows, columns) == (grid.Rows, grid.Columns) ? first : throw new InvalidDataException($"its {name} does not end in latitude and longitude");
            var levels = what <= Weather.RelativeHumidityPercent && hpa == 0 && axes.Length > 0 ? Levels(file, axes[^1]) : null;

            // Geopotential also comes on levels, where it is not the ground's.
            if (name == "z" && (axes.Length > 1 || file.Has("t")))
            {
                continue;
            }

            var timed = axes.Length - (levels is null ? 0 : 1) is <= 1 and var extra ? extra : throw new InvalidDataException($"its {name} has more dimensions than time, level, latitude and longitude");
            fields.AddRange(
                from time in Times(file, timed > 0 ? axes[0] : 1).Index()
                from level in (levels ?? [hpa]).Index()
                let outer = (int[])[.. Enumerable.Repeat(time.Index, timed), .. levels is null ? [] : new[] { level.Index }]
                select new ForecastField(what, level.Item, time.Item, grid, () => Read(path, name, grid.Rows, outer, scale)) { Path = path });
        }

        return fields;
    }

    private static float[] Read(string path, string name, int rows, int[] outer, float scale)
    {
        using var file = ArrayFile.Open(path);
        return Array.ConvertAll(file.ScaledRows(name, 0, rows, outer), value => value * scale);
    }

    // wgrib2 makes a variable of each level.
    private static IEnumerable<(string Name, Weather What, float Scale, float Hpa)> Known(ArrayFile file) => Variables
        .SelectMany(variable => variable.Names.Where(file.Has).Select(name => (name, variable.What, variable.Scale, 0f)))
        .Concat(file.Names.Select(name => OneLevel().Match(name)).Where(match => match.Success).Select(match => (
            match.Value, match.Groups[1].Value switch { "TMP" => Weather.Temperature, "SPFH" => Weather.SpecificHumidity, _ => Weather.RelativeHumidityPercent }, 1f, float.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture))));

    private static string? Axis(ArrayFile file, string start) => Array.Find([start, start == "lat" ? "latitude" : "longitude"], name => file.Has(name) && file.Shape(name) is [> 0]);

    private static double Step(double[] degrees) => degrees.Length == 1 ? 1
        : degrees.Zip(degrees.Skip(1), (a, b) => Math.IEEERemainder(b - a, 360)).ToList() is var steps && steps.Max() - steps.Min() <= 0.02 * Math.Abs(steps[0]) ? steps.Average()
        : throw new InvalidDataException("its latitudes or longitudes are not evenly spaced");

    // THREDDS numbers its axes where variables differ in theirs, so an axis is found by its length.
    private static string? Coordinate(ArrayFile file, int length, params string[] stems) =>
        stems.SelectMany(stem => file.Names.Where(name => name.TrimEnd("0123456789".ToCharArray()) == stem).Order()).FirstOrDefault(name => file.Shape(name).FirstOrDefault(1) == length);

    private static float[] Levels(ArrayFile file, int count) => Coordinate(file, count, "level", "pressure_level", "isobaricInhPa", "isobaric", "plev", "lev") is { } axis && file.Values(axis) is var levels && levels.Max() >= 300
        ? Array.ConvertAll(levels, level => (float)(levels.Max() > 1200 ? level / 100 : level))
        : throw new InvalidDataException("its levels are not of pressure");

    // NOMADS counts days from the year 1 of the Julian calendar, which began two days before the Gregorian one's.
    private static DateTime[] Times(ArrayFile file, int count) => Coordinate(file, count, "valid_time", "time") is { } axis
        ? Array.ConvertAll(file.Times(axis), time => file.Text(axis, "units")!.Contains("since 1-1-1", StringComparison.Ordinal) ? time.AddDays(-2) : time)
        : throw new InvalidDataException("it has no time");

    [GeneratedRegex(@"^(TMP|SPFH|RH)_([0-9]{1,4})mb$")]
    private static partial Regex OneLevel();
}
