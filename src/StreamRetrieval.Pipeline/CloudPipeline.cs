using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Methods;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;
using StreamRetrieval.Retrievals.Microwave;
using StreamRetrieval.Retrievals.Scenes;

namespace StreamRetrieval.Pipeline;

/// <param name="Methods">The published methods to run beside the best estimate.</param>
/// <param name="Threads">How many inputs a stage works on at once. The products do not depend on it.</param>
internal sealed record PipelineSettings(IReadOnlyList<PublishedMethod> Methods, int Threads)
{
    public AlertRules Rules { get; init; } = new();

    public IReadOnlyList<WatchedRegion> Regions { get; init; } = [];
}

/// <summary>Observations in, products out, in the order in which the data flows.</summary>
internal sealed class CloudPipeline(PipelineSettings settings, PipelineMetrics metrics, Action<string> note)
{
    private readonly ImagerRetrieval imager = ImagerRetrieval.Widest;
    private readonly SounderRetrieval sounder = new();

    /// <summary>The stages, each a step or a run of them. One that is in order sees every input, rejected or not.</summary>
    public (bool InOrder, (string Name, Action<Work> Step)[] Steps)[] Stages =>
    [
        (false, [("decode", Guarded(work => work.Observation = work.Decode())), ("clear_sky", Guarded(ModelClearSky))]),
        (true, [("scene", FollowScene)]),
        (false, [("phase", Guarded(FirstGuess)), ("retrieve", Guarded(Retrieve)), ("encode", Guarded(Encode))]),
        (true, [("summarise", Summarise)]),
    ];

    public IEnumerable<(string Name, Action<Work> Step)> Steps => Stages.SelectMany(stage => stage.Steps);

    public IAsyncEnumerable<TWork> Run<TWork>(IAsyncEnumerable<TWork> input, CancellationToken abort)
        where TWork : Work => Stages.Aggregate(
            new Stages<TWork>(input, settings.Threads, metrics, abort),
            (chain, stage) => stage.InOrder ? chain.InOrder(stage.Steps[0].Name, stage.Steps[0].Step) : chain.Parallel([.. stage.Steps])).Output;

    private void ModelClearSky(Work work)
    {
        if (work.Observation is ScanBlock { Count: > 0, Sensor.IsSounder: false } block)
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
            if (work is { Patched: { } patched, Scene: var scene })
            {
                work.IsRepeat = !scene.IsNew(patched.Block.Place);
                work.Correction = scene.ClearSky.Correct(patched.Block.Place, work.ClearSamples, work.IsRepeat);
                scene.Followers ??= [.. settings.Methods.Select(method => method.Begin()).OfType<SceneFollower>()];
                work.Methods = scene.Followers.ConvertAll(follow => follow(patched, !work.IsRepeat));
            }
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
        switch (work)
        {
            case { Patched: { } patched }:
                work.Answers = [imager.BestEstimate(patched), .. work.Methods.Select(retrieve => retrieve())];
                work.Beta = BetaBins.Survey(patched, work.Answers[0]);
                break;
            case { Observation: ScanBlock { Count: > 0 } block }:
                work.Sounder = sounder.Retrieve(block);
                work.SounderAnswers = [.. settings.Methods.Select(method => method.Retrieve(work.Sounder)).OfType<SounderAnswer>()];
                break;
            case { Observation: Spectrum { EndsScene: false } spectrum }:
                work.Ground = GroundRetrieval.Retrieve(spectrum);
                work.Answers = [.. settings.Methods.Select(method => method.Retrieve(work.Ground)).OfType<CloudAnswer>()];
                break;
        }

        foreach (var text in Notes.On(work, settings.Methods))
        {
            note(text);
        }
    }

    private void Encode(Work work)
    {
        if (work.Ground is { } ground)
        {
            work.Products.Add(GroundBatch.From(ground, work.Answers));
            metrics.Heard(ground.Spectrum.Key);
        }

        if (work.Sounder is { } views)
        {
            work.Products.AddRange(PixelBatches.From(views, work.SounderAnswers));
            metrics.Pixels.Inc(views.Pixel.Length);
        }

        using var patched = work.Patched;
        if (patched is not null)
        {
            work.Imager = ImagerProduct.From(patched, work.Answers);
            work.Products.AddRange(PixelBatches.From(work.Imager));
            work.Sighting = BlockSighting.Of(work.Imager, settings.Rules, settings.Regions);
            (work.Patched, work.Answers, work.Methods) = (null, [], []);
            metrics.Pixels.Inc(work.Imager.Pixel.Length);
        }
    }

    private void Summarise(Work work)
    {
        if (work is { Sighting: { } sighting, Beta: { } beta, IsRepeat: false })
        {
            work.Scene!.Watch.Add(sighting);
            work.Scene.Beta.Add(beta);
        }

        var (isAbandoned, withPapers) = (work.Observation is ScanBlock { IsAbandoned: true }, settings.Methods.Any(method => method is Mitchell2011Method));
        List<SceneProduct> ended = [.. work.Ended.Where(scene => scene.Beta.Latest is not null && work.Scenes.Watches.IsFirstEnd(scene.Name)).Select(scene => SceneProduct.Of(scene.Beta, withPapers, isAbandoned)!)];
        foreach (var alert in work.Scenes.Watches.Judge(work, ended, settings.Rules, settings.Regions))
        {
            work.Products.Add(new AlertProduct(alert));
            metrics.Alerts.WithLabels(Names.Of(alert.Kind)).Inc();
        }

        work.Products.AddRange(ended.Select(SceneBatch.From));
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
