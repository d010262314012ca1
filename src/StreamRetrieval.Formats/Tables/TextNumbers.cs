using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamRetrieval.Formats.Tables;

/// <summary>Numbers as people and spreadsheets write them.</summary>
internal static partial class TextNumbers
{
    private static readonly HashSet<string> Missing = new(["", "-", "--", "nan", "na", "n/a", "#n/a", "null", "none"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Decides for a whole table, from the cells in which the mark cannot be one of thousands.</summary>
    public static bool UseDecimalComma(IEnumerable<string> cells, char separator)
    {
        var marks = cells.Where(cell => EndsInDecimals().IsMatch(cell)).ToLookup(cell => Grouped().IsMatch(cell) && cell.Count(char.IsPunctuation) <= 1, LastMark);
        return marks[false].Any() ? marks[false].Count(mark => mark == ',') * 2 > marks[false].Count() : separator != ',' && marks[true].Contains(',');
    }

    /// <summary>NaN for a missing value, and null for what is not a number.</summary>
    public static float? Parse(string cell, bool decimalComma)
    {
        if (Missing.Contains(cell))
        {
            return float.NaN;
        }

        var (thousands, text) = (decimalComma ? '.' : ',', cell.Replace('−', '-').TrimStart('\''));
        if (Grouped().Match(text) is { Success: true } grouped && grouped.Groups[1].Value[0] is var mark && (mark == thousands || mark is not ('.' or ',')))
        {
            text = text.Replace(mark.ToString(), "");
        }

        return float.TryParse(decimalComma ? text.Replace(',', '.') : text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? (value is -999 or -999.9f or -9999 or -9999.9f or -99999 || !float.IsFinite(value) ? float.NaN : value)
            : null;
    }

    private static char LastMark(string cell) => cell[cell.LastIndexOfAny(['.', ','])];

    [GeneratedRegex(@"^[-+]?(\d*|\d{1,3}([., ']\d{3})+)[.,]\d+([eE][-+]?\d+)?$")]
    private static partial Regex EndsInDecimals();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([.,'’\s])\d{3}(\1\d{3})*([.,]\d+)?$")]
    private static partial Regex Grouped();
}
