using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Alerts;

/// <summary>Sums over the supercooled pixels of a cell, an area or a region.</summary>
internal sealed class SupercooledTally
{
    private double probability, kelvin, heightM, waterPath, north, east, west = double.PositiveInfinity, eastmost = double.NegativeInfinity;
    private double south = double.PositiveInfinity, northmost = double.NegativeInfinity, firstLongitude = double.NaN;
    private int withWater;

    /// <summary>All the pixels looked at, supercooled or not. Only regions count them.</summary>
    public int Seen { get; set; }

    public int Pixels { get; private set; }

    public double AreaKm2 { get; private set; }

    /// <summary>The corners of the box around its pixels' centres, with longitudes that go on from <paramref name="near"/>.</summary>
    public IEnumerable<LonLat> Corners(double near)
        => from longitude in new[] { west, eastmost } from latitude in new[] { south, northmost } select new LonLat(Unwrapped(longitude, near), latitude);

    public LonLat Centre => new(Math.IEEERemainder(east / Pixels, 360), north / Pixels);

    public void Add(LonLat place, double areaKm2, float chance, float cloudK, float cloudM, float liquidGm2)
    {
        firstLongitude = Pixels++ == 0 ? place.Longitude : firstLongitude;
        var longitude = Unwrapped(place.Longitude, firstLongitude);
        (AreaKm2, probability, kelvin, heightM, north, east) = (AreaKm2 + areaKm2, probability + chance, kelvin + cloudK, heightM + cloudM, north + place.Latitude, east + longitude);
        (west, eastmost, south, northmost) = (Math.Min(west, longitude), Math.Max(eastmost, longitude), Math.Min(south, place.Latitude), Math.Max(northmost, place.Latitude));
        (waterPath, withWater) = float.IsNaN(liquidGm2) ? (waterPath, withWater) : (waterPath + liquidGm2, withWater + 1);
    }

    public void Add(SupercooledTally other)
    {
        Seen += other.Seen;
        if (other.Pixels == 0)
        {
            return;
        }

        firstLongitude = Pixels == 0 ? other.firstLongitude : firstLongitude;
        var turn = Unwrapped(other.firstLongitude, firstLongitude) - other.firstLongitude;
        (Pixels, AreaKm2, probability, kelvin, heightM) = (Pixels + other.Pixels, AreaKm2 + other.AreaKm2, probability + other.probability, kelvin + other.kelvin, heightM + other.heightM);
        (waterPath, withWater, north, east) = (waterPath + other.waterPath, withWater + other.withWater, north + other.north, east + other.east + turn * other.Pixels);
        (west, eastmost, south, northmost) = (Math.Min(west, other.west + turn), Math.Max(eastmost, other.eastmost + turn), Math.Min(south, other.south), Math.Max(northmost, other.northmost));
    }

    /// <summary>An alert with these pixels' means.</summary>
    public Alert ToAlert(BlockPlace place, string name, string subject, DateTime time, IReadOnlyList<LonLat[][]> outline)
        => new(AlertKind.Detected, $"{place.Scene}/{name}", place.Key, place.Scene, subject, time, Centre, (float)(probability / Pixels))
        {
            Outline = outline,
            HeightM = (float)(heightM / Pixels),
            Kelvin = (float)(kelvin / Pixels),
            WaterPathGm2 = (float)(waterPath / withWater),
            AreaKm2 = AreaKm2 > 0 ? (float)AreaKm2 : float.NaN,
        };

    private static double Unwrapped(double longitude, double near) => longitude - 360 * Math.Round((longitude - near) / 360);
}
