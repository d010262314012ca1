using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics.Geometry;

/// <summary>Where pixels lie, and the angles there, in degrees. All are NaN for a pixel that sees space.</summary>
/// <param name="RelativeAzimuth">0 when the satellite looks towards the sun (forward scattering), 180 with the sun behind it.</param>
internal sealed record PixelGeometry(float[] Latitude, float[] Longitude, float[] ViewZenith, float[] SolarZenith, float[] RelativeAzimuth)
{
    public PixelGeometry(int count)
        : this(new float[count], new float[count], new float[count], new float[count], new float[count])
    {
    }
}

/// <summary>The fixed grid of a geostationary imager that sweeps about its x axis, as GOES-R does.</summary>
/// <param name="DistanceM">From the Earth's centre to the satellite.</param>
internal sealed record GeostationaryView(double LongitudeDegrees, double DistanceM, double EquatorialRadiusM, double PolarRadiusM)
{
    /// <summary>Locates the pixels at each pair of scan angles, line by line.</summary>
    public PixelGeometry Locate(ReadOnlySpan<double> xRadians, ReadOnlySpan<double> yRadians, ReadOnlySpan<Sun> sunByLine)
        => VectorWidth.Is512 ? Locate<Lanes512>(xRadians, yRadians, sunByLine) : Locate<PortableLanes>(xRadians, yRadians, sunByLine);

    private PixelGeometry Locate<T>(ReadOnlySpan<double> xRadians, ReadOnlySpan<double> yRadians, ReadOnlySpan<Sun> sunByLine)
        where T : unmanaged, ILanes<T>
    {
        var (columns, padded) = (xRadians.Length, VectorWidth.Padded(xRadians.Length));
        var across = Array.ConvertAll(xRadians.ToArray(), Math.SinCos);
        var (all, line) = (new PixelGeometry(columns * yRadians.Length), new PixelGeometry(padded));
        var (x, y, z) = (new float[padded], new float[padded], new float[padded]);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(LongitudeDegrees));
        for (var row = 0; row < yRadians.Length; row++)
        {
            Intersect(across, Math.SinCos(yRadians[row]), x, y, z);
            var sun = sunByLine[row];
            sun = sun with { X = sun.X * cos + sun.Y * sin, Y = sun.Y * cos - sun.X * sin };
            for (var i = 0; i < padded; i += T.Count)
            {
                Angles(T.Load(x.AsSpan(i)), T.Load(y.AsSpan(i)), T.Load(z.AsSpan(i)), sun, line, i);
            }

            Array.Copy(line.Latitude, 0, all.Latitude, row * columns, columns);
            Array.Copy(line.Longitude, 0, all.Longitude, row * columns, columns);
            Array.Copy(line.ViewZenith, 0, all.ViewZenith, row * columns, columns);
            Array.Copy(line.SolarZenith, 0, all.SolarZenith, row * columns, columns);
            Array.Copy(line.RelativeAzimuth, 0, all.RelativeAzimuth, row * columns, columns);
        }

        return all;
    }

    // Where each line of sight meets the ellipsoid, in Earth radii, with x towards the satellite. This step cancels, so it is in doubles.
    private void Intersect((double Sin, double Cos)[] across, (double Sin, double Cos) down, float[] x, float[] y, float[] z)
    {
        var (distance, flattening) = (DistanceM / EquatorialRadiusM, Math.Pow(EquatorialRadiusM / PolarRadiusM, 2));
        for (var i = 0; i < across.Length; i++)
        {
            var (inward, east, north) = (across[i].Cos * down.Cos, across[i].Sin, across[i].Cos * down.Sin);
            var (a, b) = (inward * inward + east * east + flattening * north * north, distance * inward);
            var range = (b - Math.Sqrt(b * b - a * (distance * distance - 1))) / a;
            (x[i], y[i], z[i]) = ((float)(distance - range * inward), (float)(range * east), (float)(range * north));
        }
    }

    private void Angles<T>(T x, T y, T z, Sun sun, PixelGeometry line, int at)
        where T : unmanaged, ILanes<T>
    {
        var onEarth = LaneMath.IsNumber(x);
        var up = Unit(x, y, z * (float)(EquatorialRadiusM * EquatorialRadiusM / (PolarRadiusM * PolarRadiusM)));
        var view = Unit((float)(DistanceM / EquatorialRadiusM) - x, -y, -z);
        (T X, T Y, T Z) light = ((float)sun.X, (float)sun.Y, (float)sun.Z);
        T cosView = Dot(up, view), cosSun = Dot(up, light);
        var cosAzimuth = (cosView * cosSun - Dot(view, light)) / T.Max(Sine(cosView) * Sine(cosSun), 1e-6f);
        var longitude = LaneMath.Atan2Degrees(y, x) + (float)LongitudeDegrees;

        Put(LaneMath.Atan2Degrees(up.Z, T.Sqrt(up.X * up.X + up.Y * up.Y)), line.Latitude);
        Put(longitude - 360f * T.Floor((longitude + 180f) / 360f), line.Longitude);
        Put(LaneMath.Atan2Degrees(Sine(cosView), cosView), line.ViewZenith);
        Put(LaneMath.Atan2Degrees(Sine(cosSun), cosSun), line.SolarZenith);
        Put(LaneMath.Atan2Degrees(Sine(cosAzimuth), cosAzimuth), line.RelativeAzimuth);

        void Put(T value, float[] into) => T.Store(T.Select(onEarth, value, float.NaN), into.AsSpan(at));
    }

    private static T Sine<T>(T cosine)
        where T : unmanaged, ILanes<T> => T.Sqrt(T.Max(1f - cosine * cosine, 0f));

    private static T Dot<T>((T X, T Y, T Z) a, (T X, T Y, T Z) b)
        where T : unmanaged, ILanes<T> => a.X * b.X + a.Y * b.Y + a.Z * b.Z;

    private static (T X, T Y, T Z) Unit<T>(T x, T y, T z)
        where T : unmanaged, ILanes<T>
    {
        var inverse = 1f / T.Sqrt(x * x + y * y + z * z);
        return (x * inverse, y * inverse, z * inverse);
    }
}
