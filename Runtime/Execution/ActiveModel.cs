using PiisDsl.Language.Models;
using PiisDsl.Running;

namespace PiisDsl.Execution;

/// <summary>A model in the hands of one job, with what that job has learned by running its code.</summary>
internal sealed class ActiveModel(Behaviour behaviour, Job job)
{
    public Behaviour Behaviour => behaviour;

    public Job Job => job;

    public TransitionSystem TransitionSystem => behaviour.TransitionSystem;

    public ModelShape Shape => behaviour.Shape;

    /// <summary>It may take reachable sets from other jobs.</summary>
    public bool RecallsExplorations { get; set; } = true;

    /// <summary>By component, in a model that does not refer to agents.</summary>
    public InitialStates[] InitialStates => field ??= Execution.InitialStates.Find(behaviour, job);

    public DemandTables OnDemand => field ??= new DemandTables(behaviour, job);

    /// <summary>The procedures that proved too costly to evaluate on diagrams, and so are left to tables.</summary>
    public HashSet<int> TooComplex { get; } = [];

    /// <summary>Does work on a model as the only job, for states of up to so many bits.</summary>
    /// <exception cref="LimitException">A limit was hit.</exception>
    public static T Run<T>(Behaviour behaviour, Supervisor supervisor, long stateBits, Func<ActiveModel, T> work)
    {
        T result = default!;
        RunAll(behaviour, supervisor, stateBits, [model => result = work(model)]);
        return result;
    }

    /// <summary>The same for several jobs, of which none needs another.</summary>
    public static void RunAll(Behaviour behaviour, Supervisor supervisor, long stateBits, List<Action<ActiveModel>> jobs)
    {
        var workers = jobs.ConvertAll(work =>
        {
            var model = new ActiveModel(behaviour, new Job(supervisor));
            return new Worker(model.Job, stateBits, () => work(model)) { Share = double.MaxValue };
        });
        Scheduler.Run(workers, workers.Count > 1 && behaviour.IsThreadSafe([]) ? supervisor.Options.MostCores : 1, settles: _ => false);
    }
}
