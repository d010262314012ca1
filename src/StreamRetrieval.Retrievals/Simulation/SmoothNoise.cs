namespace StreamRetrieval.Retrievals.Simulation;

/// <summary>A random field that is smooth at every point and rough over many scales, as clouds are. It depends only on its seed and the place.</summary>
internal readonly struct SmoothNoise(int seed)
{
    private const int Octaves = 5;

    /// <summary>From about -1 to 1, with features about one unit across.</summary>
    public float At(float x, float y)
    {
        var (sum, amplitude) = (0f, 1f);
        for (var octave = 0; octave < Octaves; octave++, amplitude *= 0.55f)
        {
            var (left, top) = ((int)MathF.Floor(x), (int)MathF.Floor(y));
            var (across, down) = (Ease(x - left), Ease(y - top));
            sum += amplitude * float.Lerp(
                float.Lerp(Corner(left, top, octave), Corner(left + 1, top, octave), across),
                float.Lerp(Corner(left, top + 1, octave), Corner(left + 1, top + 1, octave), across),
                down);

            // Each octave is turned against the last, so that the lattice does not show.
            (x, y) = (1.6f * x - 1.2f * y, 1.2f * x + 1.6f * y);
        }

        return sum;
    }

    private static float Ease(float t) => t * t * (3 - 2 * t);

    private float Corner(int x, int y, int octave)
    {
        var hash = unchecked((uint)(x * 374_761_393 + y * 668_265_263 + (seed * Octaves + octave) * 1_274_126_177));
        hash = (hash ^ hash >> 15) * 2_246_822_519;
        hash = (hash ^ hash >> 13) * 3_266_489_917;
        return (hash ^ hash >> 16) / (float)int.MaxValue - 1;
    }
}

internal static class RandomNormal
{
    /// <summary>A standard normal variable, by the method of Box and Muller.</summary>
    public static float NextNormal(this Random random) => MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle())) * float.CosPi(2 * random.NextSingle());
}
