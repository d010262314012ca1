using System.Text.Json;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Methods.Liu2000;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Retrievals.Validation;

/// <summary>Liu and Curry (2000). An error is the median over a part of its map, as the paper's statements are about most of each part.</summary>
internal static class Liu2000Paper
{
    private const string Source = Liu2000Method.Id;

    private static readonly Lazy<ErrorStudy[]> Studies = new(() => [.. CloudClasses.WithIce.AsParallel().AsOrdered().Select(kind => ErrorStudy.Run(kind, seed: 2000))]);

    public static IEnumerable<Figure> Figures()
    {
        foreach (var study in Studies.Value)
        {
            var (name, path, size) = (Name(study), ErrorStudy.Median(study.PathError, thick: true), ErrorStudy.Median(study.SizeError, thick: true));
            if (study.Class.IsHigh())
            {
                yield return new(Source, $"{name}: water path error above 200 g/m² and 200 µm, %", 50, path, Claim: Claim.AtMost);
                yield return new(Source, $"{name}: size error there, %", 50, size, Claim: Claim.AtMost);
            }
            else if (study.Class == CloudClass.MidtopMixed)
            {
                yield return new(Source, $"{name}: water path error above 200 g/m² and 200 µm, %", 75, path, Claim: Claim.AtLeast)
                {
                    Excuse = "the paper does not say how much liquid its cloud holds, or where",
                };
                yield return new(Source, $"{name}: that over the worst of the other classes", 1, path / Studies.Value.Except([study]).Max(other => ErrorStudy.Median(other.PathError, thick: true)), Claim: Claim.AtLeast);
            }
            else
            {
                yield return new(Source, $"{name}: water path error above 200 g/m² and 200 µm, over cirrus's", 1, path / ErrorStudy.Median(Studies.Value[2].PathError, thick: true), Claim: Claim.AtLeast);
            }
        }

        yield return new(Source, "water path error under 200 g/m² and 200 µm, best class, %", 50, Studies.Value.Min(study => ErrorStudy.Median(study.PathError, thick: false)), Claim: Claim.AtLeast);
    }

    public static IEnumerable<Chart> Charts()
    {
        var air = new SounderAir(new(SensorCatalog.Get("mir"), null, AirErrors.Local, 0, 1));
        var (pair, sky) = (Liu2000Method.Pair(air.Channels), new SounderSky(CloudClass.Cirrus, 0));
        var (low, high) = (DepressionTable.Depression(air, pair.Low, sky, 0), DepressionTable.Depression(air, pair.High, sky, 0));
        yield return new($"{Source}-fig5", "Lines of equal size, from 40 to 1000 g/m² of cirrus", "depression at 220 GHz, K", "its ratio to that at 150 GHz", new[] { 4, 7, 10, 13, 16 }.Select(size => new Curve(
            $"{DepressionTable.SizeUm[size]:0} µm", Array.ConvertAll(ErrorStudy.PathGm2, path => high(size, path)), Array.ConvertAll(ErrorStudy.PathGm2, path => high(size, path) / low(size, path)))));

        foreach (var (index, study) in Studies.Value.Index())
        {
            foreach (var (part, what, errors) in new[] { ("a", "water path", study.PathError), ("b", "size", study.SizeError) })
            {
                yield return new($"{Source}-fig{9 + index}{part}", $"{Name(study)}: rms error of the {what}, %", "ice water path, g/m²", "mass median diameter, µm", [])
                {
                    Map = new(ErrorStudy.PathGm2, ErrorStudy.SizeUm, errors),
                };
            }
        }
    }

    private static string Name(ErrorStudy study) => JsonNamingPolicy.SnakeCaseLower.ConvertName(study.Class.ToString());
}
