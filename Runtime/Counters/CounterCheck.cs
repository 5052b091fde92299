using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Counters;

/// <summary>One goal, checked on the counter abstraction of one precision. docs/progress.md says why that is sound.</summary>
internal sealed class CounterCheck
{
    readonly Sentence? sentence;
    readonly PresentState? present;
    readonly CounterChecker? checker;

    /// <param name="checkedUpTo">Systems of up to so many agents may be left out.</param>
    public CounterCheck(ActiveModel model, Goal goal, Precision precision, int checkedUpTo, WorkMeter meter)
    {
        sentence = (goal as FormulaGoal)?.Sentence;
        var abstraction = new Abstraction(model, sentence?.Variables ?? [], precision, meter);
        IRoutineRunner runner =
            model.TransitionSystem.RefersToAgents ? new ProgramRunner(abstraction) : new LocalRunner(abstraction, model.Behaviour);
        present = sentence is null ? null : new PresentState(abstraction, runner, sentence, goal.Readings);
        var detail = DetailFor(goal);
        if (precision.IsVague && detail != Detail.Targets)
            throw new ArgumentException("Vague counts cannot tell that a step is enabled.", nameof(precision));

        // Each vague census has a group for every summary state, so the search starts again whenever there are more.
        Node? stop;
        int summaries;
        do
        {
            var initial = new InitialCensuses(abstraction, runner, goal.Smallest, checkedUpTo);
            summaries = abstraction.SummaryStates.Count;
            Graph = new CounterGraph(abstraction, runner, detail);
            stop = Graph.Explore(initial.Find(), node => IsOutdated() || IsForbidden(node));
        }
        while (IsOutdated());

        checker = present is null ? null : new CounterChecker(Graph, present);
        Obstruction = stop is null ? FindViolation() : RunTo(stop);

        bool IsOutdated() => precision.IsVague && abstraction.SummaryStates.Count > summaries;
    }

    public CounterGraph Graph { get; }

    /// <summary>Null if the goal holds, and nothing faults, in every system that was not left out.</summary>
    public AbstractRun? Obstruction { get; }

    /// <summary>Only where the goal holds.</summary>
    public CensusInvariant Invariant => field ??= new(Graph.Abstraction, Graph.Nodes.ConvertAll(node => node.Census));

    public static Detail DetailFor(Goal goal) => goal switch
    {
        DeadlockGoal => Detail.Enabledness,

        // Without an eventuality a violation takes finitely many steps, and any finite path can go on fairly.
        FormulaGoal { Fair: true } fair when fair.Sentence.Body.Nodes().Exists(node => node is Until) => Detail.Flows,
        FormulaGoal formula => formula.Sentence.Body.Nodes().Exists(node => node is Deadlock) ? Detail.Enabledness : Detail.Targets,
        _ => throw new ArgumentOutOfRangeException(nameof(goal)),
    };

    /// <summary>Only where the goal holds. A premise within a quantifier has no agents to be tested on, so it may always be true.</summary>
    public bool MayBeTrue(Premise premise)
    {
        if (sentence!.Body.Nodes().Exists(node => node is Quantifier quantifier && quantifier.Body.Nodes().Contains(premise.Negation)))
            return true;
        bool[] isTrue = checker!.Violating(premise.Negation);
        return (premise.IsAtStartOnly ? Graph.Initial : Graph.Nodes).Exists(node => isTrue[node.Index]);
    }

    bool IsForbidden(Node node) =>
        present is null ? !node.SurelySteps : present.FindFault(node) is not null || present.IsForbidden(node);

    AbstractRun RunTo(Node node) => AbstractRun.To(Graph.Abstraction, node) with { Fault = node.Fault ?? present?.FindFault(node) };

    AbstractRun? FindViolation()
    {
        if (sentence is null)
            return null;
        bool[] violating = checker!.Violating(sentence.Body);
        var start = Graph.Initial.Find(node => violating[node.Index]);
        return start is null ? null : checker.Explain(sentence.Body, new AbstractRun(Graph.Abstraction, start, []));
    }
}
