namespace StreamRetrieval.Formats.Swaths;

/// <summary>The many spellings of satellites, as the last part of our sensor names.</summary>
internal static class Platforms
{
    public static string Jpss(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant() switch
    {
        "npp" or "snpp" or "suominpp" => "npp",
        "j01" or "j1" or "jpss1" or "noaa20" or "n20" => "n20",
        "j02" or "j2" or "jpss2" or "noaa21" or "n21" => "n21",
        var other => other,
    };

    /// <summary>From a name that ends in such as <c>NOAA-6</c> or <c>METOP-A</c>.</summary>
    public static string Poes(string name) => name.Split('>')[^1].Trim().ToLowerInvariant().Replace("noaa-", "n");

    /// <summary>The codes of NOAA's and AAPP's level 1b.</summary>
    public static string? OfLevel1b(int code) => code switch { 4 => "n15", 2 => "n16", 6 => "n17", 7 => "n18", 8 => "n19", 12 => "metop-a", 11 => "metop-b", 13 => "metop-c", _ => null };

    /// <summary>Those of AAPP's level 1c, which are others.</summary>
    public static string? OfLevel1c(int code) => code switch { >= 15 and <= 19 => $"n{code}", 2 => "metop-a", 1 => "metop-b", 3 => "metop-c", _ => null };
}
