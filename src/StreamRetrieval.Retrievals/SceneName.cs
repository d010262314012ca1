using System.Globalization;

namespace StreamRetrieval.Retrievals;

internal static class SceneName
{
    /// <summary>The place and the time at which the scene began, such as <c>abi-g17-m1-20191027T200027Z</c>.</summary>
    public static string Of(string key, DateTime start) => string.Create(CultureInfo.InvariantCulture, $"{key}-{start:yyyyMMdd'T'HHmmss'Z'}");

    public static long UnixMilliseconds(this DateTime utc) => (utc - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond;
}
