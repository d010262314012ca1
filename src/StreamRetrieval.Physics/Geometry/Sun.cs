namespace StreamRetrieval.Physics.Geometry;

/// <summary>The direction of the sun in Earth-fixed axes (x through Greenwich, z north), good to about 0.01°.</summary>
internal readonly record struct Sun(double X, double Y, double Z, double DistanceAu)
{
    private static readonly DateTime J2000 = new(2000, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    /// <summary>The almanac's low-precision series.</summary>
    public static Sun At(DateTime utc)
    {
        var days = (utc - J2000).TotalDays;
        var anomaly = double.DegreesToRadians(357.528 + 0.9856003 * days);
        var longitude = double.DegreesToRadians(280.460 + 0.9856474 * days + 1.915 * Math.Sin(anomaly) + 0.020 * Math.Sin(2 * anomaly));
        var obliquity = double.DegreesToRadians(23.439 - 4e-7 * days);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(280.46061837 + 360.98564736629 * days));
        var (x, y) = (Math.Cos(longitude), Math.Cos(obliquity) * Math.Sin(longitude));
        var distance = 1.00014 - 0.01671 * Math.Cos(anomaly) - 0.00014 * Math.Cos(2 * anomaly);
        return new(x * cos + y * sin, y * cos - x * sin, Math.Sin(obliquity) * Math.Sin(longitude), distance);
    }

    public float ZenithDegrees(double latitude, double longitude)
    {
        var (north, east) = (Math.SinCos(double.DegreesToRadians(latitude)), Math.SinCos(double.DegreesToRadians(longitude)));
        return (float)double.RadiansToDegrees(Math.Acos(Math.Clamp(north.Cos * (east.Cos * X + east.Sin * Y) + north.Sin * Z, -1, 1)));
    }
}
