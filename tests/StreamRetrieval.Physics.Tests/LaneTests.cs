using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics.Tests;

public class LaneTests
{
    private static IEnumerable<float> Steps(float from, float to) => Enumerable.Range(0, 2001).Select(i => from + (to - from) * i / 2000);

    private static float First(PortableLanes lanes) => Unsafe.As<PortableLanes, float>(ref lanes);

    [Fact]
    public void Exp_and_log_agree_with_the_runtime()
    {
        Assert.All(Steps(-39, 39), x => Assert.Equal(1, First(LaneMath.Exp<PortableLanes>(x)) / Math.Exp(x), 5e-6));
        Assert.All(Steps(-60, 60), x => Assert.Equal(x, First(LaneMath.Log<PortableLanes>(MathF.Exp(x))), 1e-5));
        Assert.All(Steps(-60, 60), x => Assert.Equal(x, First(LaneMath.RoughLog<PortableLanes>(MathF.Exp(x))), 0.031));
    }

    [Fact]
    public void Angles_agree_with_the_runtime_in_every_quadrant() => Assert.All(Steps(-179.9f, 179.9f), degrees =>
    {
        var (sin, cos) = MathF.SinCos(float.DegreesToRadians(degrees));
        Assert.Equal(cos, First(LaneMath.CosDegrees<PortableLanes>(degrees)), 2e-6);
        Assert.Equal(degrees, First(LaneMath.Atan2Degrees<PortableLanes>(3 * sin, 3 * cos)), 1e-4);
    });

    [Fact]
    public void Each_lane_reads_its_own_place_on_a_curve()
    {
        Check<PortableLanes>();
        if (VectorWidth.Is512)
        {
            Check<Lanes512>();
        }

        static void Check<T>()
            where T : unmanaged, ILanes<T>
        {
            float[] squares = [.. Enumerable.Range(0, 32).Select(node => (float)node * node)];
            var got = new float[T.Count];
            for (var first = 0; first < 31; first++)
            {
                float[] nodes = [.. Enumerable.Range(0, T.Count).Select(lane => (first + 7 * lane) % 31 + 0.5f)];
                T.Store(new Curve32(squares).At(new Position<T>(T.Load(nodes))), got);
                Assert.Equal(nodes.Select(x => x * x + 0.25f), got);
                nodes = Array.ConvertAll(nodes, x => x % 15);
                T.Store(new Curve16(squares).At(new Position<T>(T.Load(nodes))), got);
                Assert.Equal(nodes.Select(x => x * x + 0.25f), got);
            }
        }
    }
}
