namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>A place that someone cares about, such as an airfield.</summary>
/// <param name="Share">Of its pixels that must be supercooled for an alert.</param>
/// <param name="Polygons">Each as closed rings, the outer one first and then its holes.</param>
internal sealed record WatchedRegion(string Name, double Share, IReadOnlyList<LonLat[][]> Polygons)
{
    public const double KmPerDegree = 111.2;

    private readonly (double South, double North) span = (Polygons.Min(rings => rings[0].Min(point => point.Latitude)), Polygons.Max(rings => rings[0].Max(point => point.Latitude)));

    public static WatchedRegion Circle(string name, double share, LonLat centre, double radiusKm)
    {
        const int Sides = 48;
        var (radius, north) = (Math.SinCos(double.DegreesToRadians(radiusKm / KmPerDegree)), Math.SinCos(double.DegreesToRadians(centre.Latitude)));
        return new(name, share, [[[.. Enumerable.Range(0, Sides + 1).Select(side =>
        {
            var bearing = double.SinCosPi(-2.0 * (side % Sides) / Sides);
            var sinLatitude = north.Sin * radius.Cos + north.Cos * radius.Sin * bearing.CosPi;
            var east = Math.Atan2(bearing.SinPi * radius.Sin * north.Cos, radius.Cos - north.Sin * sinLatitude);
            return new LonLat(centre.Longitude + double.RadiansToDegrees(east), double.RadiansToDegrees(Math.Asin(sinLatitude)));
        })]]]);
    }

    /// <summary>A polygon may run past the date line, with longitudes beyond 180°.</summary>
    public bool Contains(double longitude, double latitude) => latitude >= span.South && latitude <= span.North && AnyContains(longitude, latitude);

    private bool AnyContains(double longitude, double latitude)
        => Polygons.Any(rings => Inside(rings, longitude, latitude) || Inside(rings, longitude + (longitude < 0 ? 360 : -360), latitude));

    // A point is inside if a ray from it crosses an odd number of edges, which takes care of holes too.
    private static bool Inside(LonLat[][] rings, double longitude, double latitude)
    {
        var inside = false;
        foreach (var ring in rings)
        {
            for (var i = 1; i < ring.Length; i++)
            {
                var (a, b) = (ring[i - 1], ring[i]);
                inside ^= a.Latitude > latitude != b.Latitude > latitude
                    && longitude < a.Longitude + (b.Longitude - a.Longitude) * (latitude - a.Latitude) / (b.Latitude - a.Latitude);
            }
        }

        return inside;
    }
}
