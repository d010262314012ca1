using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamRetrieval.Formats.Tables;

/// <summary>Times as people and spreadsheets write them. One with no zone is UTC.</summary>
internal static partial class TextTimes
{
    private const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;

    private static readonly string[] Compact = ["yyyyMMdd'T'HHmmssK", "yyyyMMddHHmmss", "yyyyMMdd HHmmss", "yyyyMMdd HH:mm:ss", "yyyyMMdd"];

    /// <summary>Whether dates such as 03/04/2023 start with the day, as shown by a column's other dates. Null if none shows it.</summary>
    public static bool? DayComesFirst(IEnumerable<string> cells) => cells.Select(cell => YearLast().Match(cell)).Where(date => date.Success)
        .Select(date => date.Groups[2].Value == "." || Part(date, 1) > 12 ? true : Part(date, 3) > 12 ? false : (bool?)null)
        .FirstOrDefault(answer => answer is not null);

    /// <summary>Null if it is no time since 1960, or if its day and month cannot be told apart.</summary>
    public static DateTime? Parse(string cell, bool? dayFirst)
    {
        if (YearLast().Match(cell) is { Success: true } date)
        {
            if (dayFirst is null && Part(date, 1) != Part(date, 3))
            {
                return null;
            }

            cell = $"{Part(date, dayFirst == true ? 3 : 1)}/{Part(date, dayFirst == true ? 1 : 3)}/{date.Groups[4].Value}{cell[date.Length..]}";
        }

        cell = cell.ToUpperInvariant().Replace("UTC", "Z");
        var parsed = DateTime.TryParseExact(cell, Compact, CultureInfo.InvariantCulture, Utc, out var time)
            || (HasYear().IsMatch(cell) && DateTime.TryParse(cell, CultureInfo.InvariantCulture, Utc, out time));
        return parsed && time.Year is >= 1960 and < 2200 ? time : null;
    }

    private static int Part(Match date, int group) => int.Parse(date.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^([0-9]{1,2})([./-])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})\b")]
    private static partial Regex YearLast();

    // Without this a bare time of day would be read as today's.
    [GeneratedRegex(@"\d{4}[-/.]\d{1,2}[-/.]\d|\d/\d+/\d|[A-Z]{3}.*\d\d")]
    private static partial Regex HasYear();
}
