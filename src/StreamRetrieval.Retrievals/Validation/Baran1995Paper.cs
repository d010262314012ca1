using StreamRetrieval.Physics;
using StreamRetrieval.Retrievals.Methods.Baran1995;

namespace StreamRetrieval.Retrievals.Validation;

/// <summary>Baran, Mitchell and Foot (1995). Its sizes were fitted by eye, and drawn with bands of ±20%.</summary>
internal static class Baran1995Paper
{
    private const string Source = "baran1995";
    private const float Weak = 8.3f, Strong = 11.1f;

    public static IEnumerable<Figure> Figures() =>
        from row in new[] { (Habit.Column, Um: 137, Sphere: 49), (Habit.Polycrystal, Um: 195, Sphere: 49), (Habit.Column, Um: 30, Sphere: 11), (Habit.Plate, Um: 50, Sphere: 11), (Habit.Column, Um: 50, Sphere: 21), (Habit.Plate, Um: 78, Sphere: 21) }
        select new Figure(Source, $"spheres with the signal of {row.Item1.Name}s of {row.Um} µm, µm", row.Sphere, Habit.MedianUmOf(Habit.Sphere.Ratios(Weak, Strong), Ratio(row.Item1, row.Um)), Math.Max(0.2 * row.Sphere, 4));

    public static IEnumerable<Chart> Charts()
    {
        yield return new($"{Source}-sizes", "The 8.3/11.1 µm optical depth ratio", "median mass dimension, µm", "ratio", Habit.All.Select(habit => Curve.Of(habit.Name, 8, 300, um => Ratio(habit, um))));

        // The frontal case: a cloud at 200 K over a sea at 280 K.
        var (weak, strong) = (Planck.At(1e4 / Weak), Planck.At(1e4 / Strong));
        yield return new($"{Source}-fig4", "Frontal cirrus at 200 K", "11.1 µm, K", "8.3 µm less 11.1 µm, K", new[] { (Habit.Sphere, Um: 49), (Habit.Column, Um: 137), (Habit.Polycrystal, Um: 195) }.Select(cloud =>
        {
            var ratio = Ratio(cloud.Item1, cloud.Um);
            return Curve.Of($"{cloud.Item1.Name}s of {cloud.Um} µm", 200.01, 280, kelvin => weak.Temperature((float)double.Lerp(
                weak.Radiance(200), weak.Radiance(280), Math.Pow((strong.Radiance((float)kelvin) - strong.Radiance(200)) / (strong.Radiance(280) - strong.Radiance(200)), ratio))) - kelvin);
        }));
    }

    private static double Ratio(Habit habit, double medianUm) => habit.Absorption(medianUm, Weak) / habit.Absorption(medianUm, Strong);
}
