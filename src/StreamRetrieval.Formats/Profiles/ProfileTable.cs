using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Physics.Atmosphere;

namespace StreamRetrieval.Formats.Profiles;

/// <summary>A CSV table with one level in each row. Its <c>profile</c> and <c>time</c> columns, if any, tell several profiles apart.</summary>
internal static class ProfileTable
{
    public static bool IsHeader(IReadOnlyList<string> columns) => columns.Contains("pressure_hpa");

    public static List<Sounding> Read(TextTable table)
    {
        var (pressure, kelvin) = (table.Numbers("pressure_hpa", 0, 1100.5f, "is it in Pa?"), table.Numbers("temperature_k", 100, 400, "is it in Celsius?"));
        var (height, ozone) = (Optional("height_m", -1000, 200_000), Optional("o3_ppmv", 0, 100));
        var water = Water(table, pressure, kelvin);
        var (names, times) = (table.Has("profile") ? table.Texts("profile") : null, table.Has("time") ? table.Times("time") : null);

        // A sonde's levels each have their own time. Without names, a time marks a profile only if several levels share it.
        var timesMarkProfiles = times is not null && (names is null ? times.Distinct().Count() * 2 <= times.Length : times.Zip(names).Distinct().Count() * 2 <= times.Length);
        return table.Count == 0 ? throw new InvalidDataException("the table has no rows") : [.. Enumerable.Range(0, table.Count)
            .GroupBy(row => (Name: names?[row], Time: timesMarkProfiles ? times![row] : default))
            .Select(rows => Sounding.From(
                rows.Select(row => new Level(pressure[row], kelvin[row], water[row], height?[row] ?? float.NaN, ozone?[row] ?? float.NaN)),
                times is null ? null : rows.Min(row => times[row]),
                rows.Key.Name))];

        float[]? Optional(string column, float least, float most) => table.Has(column) ? table.Numbers(column, least, most) : null;
    }

    private static float[] Water(TextTable table, float[] pressure, float[] kelvin)
    {
        if (table.Has("relative_humidity") && !table.Has("h2o_ppmv") && !table.Has("h2o_g_per_kg"))
        {
            var percent = table.Numbers("relative_humidity", 0, 110);
            return percent.Any(value => value > 1.1f) || !percent.Any(value => value > 0)
                ? [.. percent.Select((value, row) => Humidity.FromRelative(value, kelvin[row], pressure[row]))]
                : throw table.Error(0, "relative_humidity", "no value is above 1; give it in percent");
        }

        return table.Has("h2o_g_per_kg") ? table.Numbers("h2o_g_per_kg", 0, 100)
            : table.Has("h2o_ppmv") ? Array.ConvertAll(table.Numbers("h2o_ppmv", 0, 130_000), Humidity.FromPpmv)
            : table.Has("dewpoint_k") ? [.. table.Numbers("dewpoint_k", 100, 320, "is it in Celsius?").Zip(pressure, Humidity.FromDewpoint)]
            : throw new InvalidDataException("it has none of the columns h2o_ppmv, h2o_g_per_kg, relative_humidity and dewpoint_k");
    }
}
