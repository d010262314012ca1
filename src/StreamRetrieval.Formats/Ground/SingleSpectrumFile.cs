using System.Globalization;
using System.Text.RegularExpressions;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Retrievals.Ground;

namespace StreamRetrieval.Formats.Ground;

/// <summary>Files of one spectrum each: TCWret's inputs and results, which may carry a profile and a cloud base, and two columns of text.</summary>
/// <remarks>None of them names its site, so that is the file's name without its date.</remarks>
internal static partial class SingleSpectrumFile
{
    public static bool Recognises(ArrayFile file) => file.Has("wavenumber") && (file.Has("radiance") || file.Has("ftir radiance"));

    public static Spectrum ReadNetCdf(string path)
    {
        using var file = ArrayFile.Open(path);
        var time = !file.Has("time_dec") ? TimeInName(path)
            : file.Has("time") && file.Text("time", "units") == "dec" ? file.Times("time", "hours since 0001-01-01")[0].Date.AddSeconds(Math.Round(file.Scalar("time_dec") * 3600))
            : file.Times("time_dec")[0];
        var profile = LevelFile.Recognises(file) ? LevelFile.Read(file, time).Profile : null;
        var spectrum = SpectrumFile.Spectrum(AeriFile.Place(file, SiteName(path)), time, file.Values("wavenumber"), file.Values(file.Has("radiance") ? "radiance" : "ftir radiance"));

        // Their cloud base is above sea level.
        var baseM = file.Has("cloud_base") && file.Values("cloud_base") is [> 0 and < 1e5 and var given, ..] ? given * file.MetresPerUnit("cloud_base") : double.NaN;
        var groundM = profile?.HeightM[0] is { } height && float.IsFinite(height) ? height : 0;
        return spectrum with { Profile = profile, CloudBasesM = double.IsNaN(baseM) ? [] : [Math.Max((float)baseM - groundM, 0)] };
    }

    /// <summary>Whether a text is rows of wavenumber and radiance, which cover the 11 µm window.</summary>
    public static bool IsText(string text) => NumberRows.Of(text).Take(20).ToList() is { Count: 20 } rows && rows.TrueForAll(row => row is [> 300 and < 3500, _]);

    public static Spectrum ReadText(string path)
    {
        var text = TextFile.Read(path);
        var rows = NumberRows.Of(text).ToList();
        return rows.TrueForAll(row => row.Length == 2)
            ? SpectrumFile.Spectrum(new(SiteName(path), float.NaN, float.NaN, float.NaN), NumberRows.TimeInComments(text) ?? TimeInName(path), [.. rows.Select(row => row[0])], [.. rows.Select(row => row[1])])
            : throw new InvalidDataException("a row does not have two numbers: a wavenumber and a radiance");
    }

    private static string SiteName(string path)
        => Stamp().Replace(Path.GetFileName(path).Replace("results_", "").Replace(".nc", "").Replace(".txt", ""), "").Trim('.', '_', '-') is { Length: > 0 } name ? name : "site";

    private static DateTime TimeInName(string path) => DateTime.TryParseExact(
        string.Concat(Stamp().Match(Path.GetFileName(path)).Value.Where(char.IsAsciiDigit)).PadRight(14, '0'),
        "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var time) && time.Year >= 1970
        ? time
        : throw new InvalidDataException("it holds no time, and its name has none like 20170611_141300");

    [GeneratedRegex(@"[._-]?\d{8}[._T-]?\d{2}(\d{2}){0,2}Z?")]
    private static partial Regex Stamp();
}
