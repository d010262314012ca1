using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamRetrieval.Formats.Tables;

/// <summary>Text with no header: rows of numbers, among lines of comment.</summary>
internal static partial class NumberRows
{
    /// <summary>The lines that hold only numbers, set apart by spaces, tabs, commas or semicolons.</summary>
    public static IEnumerable<double[]> Of(string text)
    {
        foreach (var line in text.Split('\n'))
        {
            // Where something else sets the numbers apart, a comma inside one is its decimal mark.
            var cells = (DecimalCommas().IsMatch(line) ? line.Replace(',', '.') : line).Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
            var row = new double[cells.Length];
            if (cells.Length > 0 && cells.Index().All(cell => double.TryParse(cell.Item, NumberStyles.Float, CultureInfo.InvariantCulture, out row[cell.Index])))
            {
                yield return row;
            }
        }
    }

    /// <summary>A time as the LBLRTM examples of ARM spectra give it: <c>%07/22/2001, GMT = 0522</c>.</summary>
    public static DateTime? TimeInComments(string text) => Stamp().Match(text[..Math.Min(text.Length, 2000)]) is { Success: true } stamp
        ? TextTimes.Parse($"{stamp.Groups[1]} {stamp.Groups[2]}:{stamp.Groups[3]}", dayFirst: false)
        : null;

    [GeneratedRegex(@"^%\s*(\d\d/\d\d/\d{4}),\s*(?:GMT\s*=\s*)?(\d\d)(\d\d)", RegexOptions.Multiline)]
    private static partial Regex Stamp();

    [GeneratedRegex(@"^\s*-?\d+(,\d+)?([ \t;]+-?\d+(,\d+)?([eE][-+]?\d+)?)+\s*$")]
    private static partial Regex DecimalCommas();
}
