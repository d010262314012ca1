namespace StreamRetrieval.Formats.Swaths;

/// <summary>Clocks that count leap seconds, as those of JPSS and MODIS do.</summary>
internal static class AtomicTime
{
    /// <summary>The first day on which TAI was so many seconds ahead of UTC.</summary>
    private static readonly (DateTime From, int Seconds)[] Leaps =
        [(Day(1992, 7), 27), (Day(1999, 1), 32), (Day(2006, 1), 33), (Day(2009, 1), 34), (Day(2012, 7), 35), (Day(2015, 7), 36), (Day(2017, 1), 37)];

    /// <summary>Null for a fill value.</summary>
    public static DateTime? SinceJpssEpoch(double microseconds) => Utc(Day(1958, 1), microseconds / 1e6);

    /// <summary>Its epoch is in UTC, when TAI was 27 s ahead already.</summary>
    public static DateTime? SinceEosEpoch(double seconds) => Utc(Day(1993, 1), seconds + 27);

    private static DateTime? Utc(DateTime epoch, double seconds) => seconds is > 0 and < 5e9 && epoch.AddSeconds(seconds) is { Year: >= 1999 } tai
        ? tai.AddSeconds(-Leaps.Last(leap => tai.AddSeconds(-leap.Seconds) >= leap.From).Seconds) : null;

    private static DateTime Day(int year, int month) => new(year, month, 1, 0, 0, 0, DateTimeKind.Utc);
}
