using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Mitchell;

namespace StreamRetrieval.Pipeline;

/// <param name="Methods">The published methods to run beside the best estimate.</param>
/// <param name="Threads">How many inputs a stage works on at once. The products do not depend on it.</param>
internal sealed record PipelineSettings(IReadOnlyList<Closure> Methods, int Threads)
{
    public AlertRules Rules { get; init; } = new();

    public IReadOnlyList<WatchedRegion> Regions { get; init; } = [];
}

/// <summary>Observations in, products out, in the order in which the data flows.</summary>
internal sealed class CloudPipeline(PipelineSettings settings, PipelineMetrics metrics, Action<string> note)
{
    private readonly ImagerRetrieval imager = ImagerRetrieval.Widest;

    /// <summary>The stages. One that is in order sees every input, rejected or not.</summary>
    public IReadOnlyList<(string Name, bool InOrder, Action<Work> Step)> Steps =>
    [
        ("decode", false, Guarded(work => work.Observation = work.Decode())),
        ("clear_sky", false, Guarded(ModelClearSky)),
        ("scene", true, FollowScene),
        ("phase", false, Guarded(FirstGuess)),
        ("retrieve", false, Guarded(Retrieve)),
        ("encode", false, Guarded(Encode)),
        ("summarise", true, Summarise),
    ];

    public IAsyncEnumerable<TWork> Run<TWork>(IAsyncEnumerable<TWork> input, CancellationToken abort)
        where TWork : Work => Steps.Aggregate(
            new Stages<TWork>(input, settings.Threads, metrics, abort),
            (chain, stage) => stage.InOrder ? chain.InOrder(stage.Name, stage.Step) : chain.Parallel(stage.Name, stage.Step)).Output;

    private void ModelClearSky(Work work)
    {
        if (work.Observation is ScanBlock { Count: > 0 } block)
        {
            work.Patched = imager.ModelClearSky(block);
            work.ClearSamples = ClearPixels.Find(work.Patched);
        }
    }

    private void FollowScene(Work work)
    {
        Guarded(_ =>
        {
            work.Scene = work.Scenes.Enter(work.Observation!, work.Offset, work.Ended);
            work.Correction = work.Patched is null ? null : work.Scene.ClearSky.Correct(work.Patched.Block.Place, work.ClearSamples);
        })(work);
        work.ResumeFrom = work.Scenes.OldestNeeded ?? work.Offset + 1;
    }

    private void FirstGuess(Work work)
    {
        if (work.Patched is { } patched)
        {
            imager.FirstGuess(patched, work.Correction);
        }
    }

    private void Retrieve(Work work)
    {
        if (work.Observation is Spectrum { EndsScene: false } spectrum)
        {
            work.Ground = GroundRetrieval.Retrieve(spectrum);
            if (work.Ground.Quality.HasFlag(Quality.ProfileMismatch))
            {
                note($"{spectrum.Scene}: the sounding has {spectrum.Profile!.TemperatureK[0]:0} K at the ground, which the spectrum contradicts, so the climatology is used");
            }
        }

        if (work.Patched is not { } patched)
        {
            return;
        }

        foreach (var method in settings.Methods.Where(method => !method.Suits(patched.Channels)))
        {
            note($"{method.Name} needs {method.Needs}; without them its columns are empty for {patched.Block.Key}");
        }

        work.Answers = [imager.BestEstimate(patched), .. settings.Methods.Select(method => imager.Published(patched, method))];
    }

    private void Encode(Work work)
    {
        if (work.Ground is { } ground)
        {
            work.Products.Add(GroundBatch.From(ground));
            metrics.Heard(ground.Spectrum.Key);
        }

        using var patched = work.Patched;
        if (patched is not null)
        {
            work.Imager = ImagerProduct.From(patched, work.Answers);
            work.Products.AddRange(ImagerBatches.From(work.Imager));
            work.Sighting = BlockSighting.Of(work.Imager, settings.Rules, settings.Regions);
            (work.Patched, work.Answers) = (null, []);
            metrics.Pixels.Inc(work.Imager.Pixel.Length);
        }
    }

    private void Summarise(Work work)
    {
        foreach (var alert in work.Scenes.Watches.Judge(work, settings.Rules, settings.Regions))
        {
            work.Products.Add(new AlertProduct(alert));
            metrics.Alerts.WithLabels(Names.Of(alert.Kind)).Inc();
        }

        work.ResumeFrom = Math.Min(work.ResumeFrom, work.Scenes.Watches.OldestNeeded ?? long.MaxValue);
    }

    // The steps are pure, so what fails once would fail on every replay. Running out of memory is the machine's fault, and stops the stream.
    private Action<Work> Guarded(Action<Work> step) => work =>
    {
        try
        {
            if (work.Rejection is null)
            {
                step(work);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            work.Rejection = error is InvalidDataException ? error.Message : $"{error.GetType().Name}: {error.Message}";
            work.Products.Clear();
            metrics.Rejections.Inc();
        }
    };
}
