using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Methods;

namespace StreamRetrieval.Pipeline;

/// <summary>What the user should hear of a retrieval that lost nothing, but was not what they may expect.</summary>
internal static class Notes
{
    public static IEnumerable<string> On(Work work, IReadOnlyList<PublishedMethod> methods)
    {
        if (work.Ground is { Spectrum: var spectrum } ground && ground.Quality.HasFlag(Quality.ProfileMismatch))
        {
            yield return $"{spectrum.Scene}: the sounding has {spectrum.Profile!.TemperatureK[0]:0} K at the ground, which the spectrum contradicts, so the climatology is used";
        }

        foreach (var method in methods.Where(_ => work.Observation!.Count > 0))
        {
            if (!work.Answers.Concat(work.SounderAnswers.Select(answer => answer.Numbers)).Any(answer => answer.Method == method.Name))
            {
                yield return $"{method.Name} is no method for the bands of {work.Observation!.Key}, and adds no columns there";
            }
            else if (work.Patched is { } patched && method.Lacks(patched) is { } bands)
            {
                yield return $"{method.Name} needs {bands}, which {patched.Block.Key} lacks, so its columns are empty there";
            }
        }
    }
}
