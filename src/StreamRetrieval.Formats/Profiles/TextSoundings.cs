using System.Globalization;
using System.Text.RegularExpressions;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Retrievals.ClearSky;

namespace StreamRetrieval.Formats.Profiles;

/// <summary>Soundings as the weather services publish them in text.</summary>
internal static partial class TextSoundings
{
    /// <summary>The levels and the time of each ascent in a file. Null if it is in none of these formats.</summary>
    public static IEnumerable<(IEnumerable<Level> Levels, DateTime? Time)>? Read(string path)
    {
        var text = TextFile.Read(path);
        return IgraHeader().IsMatch(text) ? Igra(text)
            : text.Contains("%RAW%", StringComparison.Ordinal) ? [Spc(text)]
            : WyomingTitle().IsMatch(text) ? WyomingPage(text)
            : TextTable.Find(path, columns => columns.Contains("pressure_hpa") && columns.Contains("dew_point_temperature_c")) is { } table ? [WyomingCsv(table)]
            : text.StartsWith('%') && NumberRows.Of(text).FirstOrDefault() is [< 7, > 450, > 180 and < 340, _, ..] ? [Lblrtm(text)]
            : null;
    }

    private static Level FromDewpoint(float hpa, float heightM, float celsius, float dewpointC) => new(hpa, celsius + CloudLevels.FreezingK, Humidity.FromDewpoint(dewpointC + CloudLevels.FreezingK, hpa), heightM);

    private static (IEnumerable<Level>, DateTime?) WyomingCsv(TextTable table)
    {
        var (hpa, height) = (table.Numbers("pressure_hpa", 0, 1100), table.Numbers("geopotential_height_m"));
        var (celsius, dewpoint) = (table.Numbers("temperature_c", -150, 70), table.Numbers("dew_point_temperature_c", -150, 50));
        return (Enumerable.Range(0, table.Count).Select(row => FromDewpoint(hpa[row], height[row], celsius[row], dewpoint[row])), table.Times("time").Cast<DateTime?>().Min());
    }

    // A page may hold several ascents. Each has a title, and then a table with columns seven characters wide.
    private static IEnumerable<(IEnumerable<Level>, DateTime?)> WyomingPage(string text) => WyomingTitle().Matches(text).Select(title => (
        text[title.Index..].Split('\n').Skip(1).TakeWhile(line => !line.Contains("</PRE>", StringComparison.OrdinalIgnoreCase) && !line.Contains("Station information", StringComparison.Ordinal))
            .Select(line => FromDewpoint(Field(line, 0, 7), Field(line, 7, 7), Field(line, 14, 7), Field(line, 21, 7))),
        TextTimes.Parse($"{title.Groups[2]} {title.Groups[1]}:00", null)));

    private static (IEnumerable<Level>, DateTime?) Spc(string text) => (
        NumberRows.Of(text.Split("%RAW%")[1].Split("%END%")[0]).Where(row => row.Length >= 4)
            .Select(row => Array.ConvertAll(row, value => value <= -999 ? float.NaN : (float)value)).Select(row => FromDewpoint(row[0], row[1], row[2], row[3])),
        Time(SpcTime().Match(text).Value, "yyMMdd/HHmm"));

    // Pressure is in Pa, and temperature, relative humidity and dew-point depression are in tenths. A header with no levels is skipped.
    private static IEnumerable<(IEnumerable<Level>, DateTime?)> Igra(string text) =>
        from ascent in text.Split('#').Skip(1)
        let lines = ascent.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        where lines.Length > 1 && lines[0].Length >= 28
        select (
            from line in lines.Skip(1)
            let level = FromDewpoint(Field(line, 9, 6) / 100, Field(line, 16, 5), Field(line, 22, 5) / 10, (Field(line, 22, 5) - Field(line, 34, 5)) / 10)
            select float.IsFinite(level.H2oGPerKg) ? level : level with { H2oGPerKg = Humidity.FromRelative(Field(line, 28, 5) / 10, level.TemperatureK, level.PressureHpa) },
            Time(lines[0][12..25], "yyyy MM dd HH") ?? Time(lines[0][12..23] + lines[0][26..28], "yyyy MM dd HH"));

    // Kilometres, hPa and kelvin, then ppmv of H2O, CO2 and O3, in HITRAN's order.
    private static (IEnumerable<Level>, DateTime?) Lblrtm(string text) => (
        NumberRows.Of(text).Where(row => row.Length >= 4).Select(row
            => new Level((float)row[1], (float)row[2], (float)row[3] * Humidity.MassRatio / 1000, (float)row[0] * 1000, row.Length > 5 ? (float)row[5] : float.NaN)),
        NumberRows.TimeInComments(text));

    private static float Field(string line, int start, int width)
        => line.Length > start && float.TryParse(line.AsSpan(start, Math.Min(width, line.Length - start)), CultureInfo.InvariantCulture, out var value) && value is not (-9999 or -8888) ? value : float.NaN;

    private static DateTime? Time(string text, string format)
        => DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var time) ? time : null;

    [GeneratedRegex(@"\A\s*#[A-Z0-9]{11} \d{4} \d\d \d\d \d\d \d{4}")]
    private static partial Regex IgraHeader();

    [GeneratedRegex(@"Observations at (\d\d)Z (\d\d \w{3} \d{4})")]
    private static partial Regex WyomingTitle();

    [GeneratedRegex(@"\d{6}/\d{4}")]
    private static partial Regex SpcTime();
}
