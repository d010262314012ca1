using System.Globalization;

namespace StreamRetrieval.Retrievals;

/// <summary>How scenes and times are written.</summary>
internal static class SceneName
{
    /// <summary>The place and the time at which the scene began, such as <c>abi-g17-m1-20191027T200027Z</c>.</summary>
    public static string Of(string key, DateTime start) => string.Create(CultureInfo.InvariantCulture, $"{key}-{start:yyyyMMdd'T'HHmmss'Z'}");

    /// <summary>ISO 8601, to the millisecond.</summary>
    public static string Iso(this DateTime utc) => utc.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static long UnixMilliseconds(this DateTime utc) => (utc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond;
}
