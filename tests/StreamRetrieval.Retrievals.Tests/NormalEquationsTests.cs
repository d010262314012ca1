using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.BestEstimate;

namespace StreamRetrieval.Retrievals.Tests;

public class NormalEquationsTests
{
    [Fact]
    public void The_blocked_factorisation_agrees_with_plain_elimination_in_doubles()
    {
        var random = new Random(5);
        float[][] rows = [.. Enumerable.Range(0, 9).Select(_ => Draw(-2, 2))];
        var (perUnit, scores) = (Draw(0.3f, 2), Draw(-1, 1));
        var (equations, step) = (new NormalEquations<PortableLanes>(), new SkyState<PortableLanes>());
        equations.Solve(Array.ConvertAll(rows, Lanes), Lanes(perUnit), Lanes(scores), ref step);

        var covariance = new SquareMatrix(7, (i, j) => rows.Sum(row => row[i] * row[j]) + (i == j ? perUnit[i] * perUnit[i] : 0)).Solve(new SquareMatrix(7, (i, j) => i == j ? 1 : 0));
        var gradient = Enumerable.Range(0, 7).Select(i => rows.Sum(row => row[i] * row[7]) - perUnit[i] * scores[i]).ToArray();
        var expected = Enumerable.Range(0, 7).Select(i => Enumerable.Range(0, 7).Sum(j => covariance[i, j] * gradient[j])).ToArray();
        Assert.All(Enumerable.Range(0, 7), i => Assert.Equal(expected[i], First(step[i]), 1e-4));
        Assert.Equal(expected.Zip(gradient, (x, g) => x * g).Sum(), First(equations.Gain), 1e-3);
        Assert.Equal(covariance[3, 3] + 4 * covariance[3, 6] + 4 * covariance[6, 6], First(equations.Variance(1f, 0f, 0f, 2f)), 1e-4);

        float[] Draw(float least, float most) => [.. Enumerable.Range(0, 8).Select(_ => least + (most - least) * random.NextSingle())];
    }

    private static float First(PortableLanes lanes) => Unsafe.As<PortableLanes, float>(ref lanes);

    private static SkyState<PortableLanes> Lanes(float[] values)
    {
        var state = new SkyState<PortableLanes>();
        for (var i = 0; i < values.Length; i++)
        {
            state[i] = values[i];
        }

        return state;
    }
}
