using System.Text.Json;
using System.Text.Json.Nodes;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;

namespace StreamRetrieval.Formats.Messages;

/// <summary>An <see cref="Alert"/> as a CloudEvent 1.0 in JSON.</summary>
internal static class AlertEvent
{
    public const string TypePrefix = "streamretrieval.supercooled.";

    /// <summary>The members of <c>data</c>. One that is not known is null.</summary>
    public static readonly (string Name, string Meaning, Func<Alert, JsonNode?> Of)[] Data =
    [
        ("message", "A sentence that a person can read.", alert => alert.Sentence),
        ("key", "The site or sector; also the Kafka key.", alert => alert.Key),
        ("scene", "The scan, or the site's hour.", alert => alert.Scene),
        ("latitude", "Of the site, or the mean of the supercooled pixels.", alert => Number(alert.Centre.Latitude, 3)),
        ("longitude", "Likewise.", alert => Number(alert.Centre.Longitude, 3)),
        ("probability", "Of supercooled liquid: the last spectrum's, or the pixels' mean.", alert => Number(alert.Probability, 3)),
        ("height_m", "A site's cloud base above the ground, or an area's mean top above sea level.", alert => Number(alert.HeightM, 0)),
        ("cloud_temperature_k", "The cloud's radiative temperature.", alert => Number(alert.Kelvin, 1)),
        ("liquid_water_path_gm2", "A lower bound where the cloud is opaque.", alert => Number(alert.WaterPathGm2, 1)),
        ("area_km2", "Of the supercooled pixels.", alert => Number(alert.AreaKm2, 0)),
        ("share", "Of a watched region's pixels that are supercooled.", alert => Number(alert.Share, 3)),
        ("liquid_fraction", "By mass, in the wettest temperature bin of a whole scene.", alert => Number(alert.LiquidFraction, 3)),
        ("since", "When a site's alert was raised.", alert => alert.Since?.Iso()),
        ("alerts_in_scene", "How many alerts the scan gave in all.", alert => alert.InScene),
        ("outline", "GeoJSON: a site's point, a region's polygons, an area's convex hull, or the box around a bin's pixels. Across the date line, longitudes run past 180.", Outline),
    ];

    public static byte[] Write(Alert alert) => JsonSerializer.SerializeToUtf8Bytes(new JsonObject
    {
        ["specversion"] = "1.0",
        ["id"] = alert.Id,
        ["source"] = "/stream-retrieval",
        ["type"] = TypePrefix + Names.Of(alert.Kind),
        ["subject"] = alert.Subject,
        ["time"] = alert.Time.Iso(),
        ["datacontenttype"] = "application/json",
        ["data"] = new JsonObject(Data.Select(member => KeyValuePair.Create(member.Name, member.Of(alert)))),
    });

    /// <summary>Reads all but the outline.</summary>
    /// <exception cref="InvalidDataException">It is not one of our events.</exception>
    public static Alert Read(ReadOnlyMemory<byte> json)
    {
        try
        {
            var root = JsonNode.Parse(json.Span)!;
            var data = root["data"]!;
            var kind = Enum.Parse<AlertKind>(Text(root, "type")[TypePrefix.Length..], ignoreCase: true);
            return new(kind, Text(root, "id"), Text(data, "key"), Text(data, "scene"), Text(root, "subject"), (DateTime)root["time"]!, new(Value("longitude"), Value("latitude")), Value("probability"))
            {
                HeightM = Value("height_m"),
                Kelvin = Value("cloud_temperature_k"),
                WaterPathGm2 = Value("liquid_water_path_gm2"),
                AreaKm2 = Value("area_km2"),
                Share = Value("share"),
                LiquidFraction = Value("liquid_fraction"),
                Since = (DateTime?)data["since"],
                InScene = (int?)data["alerts_in_scene"],
            };

            float Value(string name) => (float?)data[name] ?? float.NaN;
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException or NullReferenceException or FormatException)
        {
            throw new InvalidDataException("it is not a supercooled alert", error);
        }

        static string Text(JsonNode parent, string name) => parent[name]!.GetValue<string>();
    }

    private static JsonNode? Number(double value, int decimals) => double.IsFinite(value) ? Math.Round(value, decimals) : null;

    private static JsonObject? Outline(Alert alert) => alert.Outline switch
    {
        [] => double.IsFinite(alert.Centre.Latitude + alert.Centre.Longitude) ? Geometry("Point", Point(alert.Centre)) : null,
        [var only] => Geometry("Polygon", Polygon(only)),
        var several => Geometry("MultiPolygon", new JsonArray([.. several.Select(Polygon)])),
    };

    private static JsonObject Geometry(string type, JsonArray coordinates) => new() { ["type"] = type, ["coordinates"] = coordinates };

    private static JsonArray Polygon(LonLat[][] rings) => new([.. rings.Select(ring => new JsonArray([.. ring.Select(Point)]))]);

    private static JsonArray Point(LonLat point) => new(Number(point.Longitude, 4), Number(point.Latitude, 4));
}
