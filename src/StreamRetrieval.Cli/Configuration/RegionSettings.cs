using System.Text.Json;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Cli.Configuration;

/// <summary>A watched region in the config file: GeoJSON polygons, or a point and a radius.</summary>
internal sealed class RegionSettings
{
    public string Name { get; init; } = "";

    public double Share { get; init; } = 0.25;

    public JsonElement? Geojson { get; init; }

    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    public double? RadiusKm { get; init; }

    /// <exception cref="InvalidDataException">It describes no region.</exception>
    public WatchedRegion ToRegion()
    {
        if (Name.Length is 0 or > 200 || Share is not (> 0 and <= 1))
        {
            throw Wrong("it needs a name, and a share above 0 and at most 1");
        }

        try
        {
            return (Geojson, Latitude, Longitude, RadiusKm) switch
            {
                ({ } shape, null, null, null) when Polygons(shape).ToList() is [_, ..] polygons => new(Name, Share, polygons),
                (null, { } north, >= -180 and <= 180 and var east, > 0 and <= 2000 and var radius) when Math.Abs(north) + radius / WatchedRegion.KmPerDegree < 90
                    => WatchedRegion.Circle(Name, Share, new(east, north), radius),
                _ => throw Wrong("it needs either geojson with a polygon, or latitude, longitude and a radius_km of up to 2000 that does not reach a pole"),
            };
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException or IndexOutOfRangeException)
        {
            throw Wrong("its geojson is not well formed");
        }
    }

    private IEnumerable<LonLat[][]> Polygons(JsonElement shape) => shape.GetProperty("type").GetString() switch
    {
        "FeatureCollection" => shape.GetProperty("features").EnumerateArray().SelectMany(Polygons),
        "Feature" => Polygons(shape.GetProperty("geometry")),
        "MultiPolygon" => shape.GetProperty("coordinates").EnumerateArray().Select(Rings),
        "Polygon" => [Rings(shape.GetProperty("coordinates"))],
        var other => throw Wrong($"a {other} has no area"),
    };

    private LonLat[][] Rings(JsonElement polygon)
    {
        LonLat[][] rings = [.. polygon.EnumerateArray().Select(ring => ring.EnumerateArray().Select(point => new LonLat(point[0].GetDouble(), point[1].GetDouble())).ToArray())];
        return rings.Length > 0 && rings.All(ring => ring.Length >= 4 && ring[0] == ring[^1] && ring.All(point => Math.Abs(point.Latitude) <= 90 && Math.Abs(point.Longitude) <= 360))
            ? rings
            : throw Wrong("each ring must be closed, with at least four points, each as [longitude, latitude]");
    }

    private InvalidDataException Wrong(string what) => new($"region '{Name}': {what}");
}

/// <summary>Where to post alerts. The environment may give either part, to keep it out of the file.</summary>
internal sealed class ReceiverSettings
{
    public string? Url { get; init; }

    /// <summary>The whole value of the header, such as <c>Bearer abc</c>.</summary>
    public string? Authorization { get; init; }

    /// <summary>Null if no address is given.</summary>
    /// <exception cref="InvalidDataException">The address is not one of HTTP.</exception>
    public (Uri Url, string? Authorization)? Resolve(string name)
    {
        var prefix = $"STREAMRETRIEVAL_{name.ToUpperInvariant()}_";
        return (Environment.GetEnvironmentVariable(prefix + "URL") ?? Url) is not { } text ? null
            : Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "" } ? (url, (Environment.GetEnvironmentVariable(prefix + "AUTHORIZATION") ?? Authorization)?.Trim())
            : throw new InvalidDataException($"the url of {name} must start with http:// or https://, and a password belongs in its authorization");
    }
}
