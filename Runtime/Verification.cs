using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Numbers;
using PiisDsl.Proofs;
using PiisDsl.Reports;
using PiisDsl.Running;
using PiisDsl.Symbolic;
using PiisDsl.Traces;
using PiisDsl.Validation;

namespace PiisDsl;

/// <summary>Runs the methods that suit a spec, holds a proof against the real code, and turns the result into a verdict.</summary>
internal sealed class Verification
{
    // A proof that has looked at more agents than this has looked at the smallest system too.
    const int MostAgentsToExceed = 32;

    readonly Specification spec;
    readonly Supervisor supervisor;
    readonly Goal goal;
    readonly OneSize? size;
    readonly long stateBits;

    /// <param name="size">Null for every size.</param>
    Verification(Specification spec, VerifyOptions? options, OneSize? size)
    {
        this.spec = spec;
        this.size = size;
        supervisor = new Supervisor(options, spec.Declaration);
        goal = spec.Goal is FormulaGoal { Sentence.Agents: not null } formula ? formula with { Agents = size?.Agents } : spec.Goal;
        int spareBlocks = VariableOrder.MostOutsiders(Model.TransitionSystem) * goal.Smallest.Length;
        int searched = supervisor.Limits.LargestSearchSize(Smallest) + spareBlocks;
        stateBits = Model.StateBits(size?.Agents ?? (goal.HasCutoff(Model.TransitionSystem) ? Limits.MostAgents : searched));
    }

    Model Model => spec.Model;

    ModelShape Shape => Model.TransitionSystem.Shape;

    int Smallest => Sizes.Total(goal.Smallest);

    public static Verdict ForOneSize(Specification spec, OneSize size, VerifyOptions? options) =>
        new Verification(spec, options, size).Run();

    public static Verdict ForEverySize(Specification spec, VerifyOptions? options)
    {
        int smallest = Sizes.Total(spec.Goal.Smallest);
        if (Sizes.AreFixed(spec.Model.TransitionSystem.Shape))
            return ForOneSize(spec, new OneSize(smallest), options);
        var verification = new Verification(spec, options, size: null);
        if (verification.supervisor.Limits.MaxAgents is { } most && most < smallest)
            throw new ArgumentOutOfRangeException(nameof(options), $"MaxAgents is {most}, but the spec needs {smallest} agents.");
        return verification.Run();
    }

    Verdict Run()
    {
        try
        {
            OpaqueGuids.Require(goal, Shape);
            var portfolio = new Portfolio(Model.Behaviour, goal, supervisor);
            var methods = Integers.AreIn(Shape)
                ? [.. NumberStrategy.For(Model.Behaviour, goal, size, MethodsFor, stateBits)]
                : MethodsFor(Model.Behaviour);
            var result = portfolio.Run(methods, stateBits);
            return VerdictOf(result is Proved proved ? Validated(proved, portfolio) : result, portfolio.Findings);
        }
        catch (FaultException fault) when (RangeAdvice.For(fault) is not null)
        {
            throw ErrorText.OfFault(fault, FindViolationBeside(fault));
        }
        catch (Exception exception) when (ErrorText.Translate(exception) is { } translated)
        {
            throw translated;
        }
    }

    List<ProofMethod> MethodsFor(Behaviour behaviour) =>
        size is not null ? [new(attempt => FixedSize.Run(attempt, size))]
        : goal.HasCutoff(behaviour.TransitionSystem) ? [new(CutoffProof.Run)]
        : [.. Strategy.For(behaviour, goal, DeclaredGoals, supervisor.Options.PrefersLemmas)];

    Verdict VerdictOf(ProofResult result, Findings findings)
    {
        var conclusion = Conclusion.Of(result, goal, Shape, findings);
        return new Verdict(spec, conclusion, supervisor.Elapsed, result as Refuted, Notes.Of(result, goal, Model));
    }

    List<Goal> DeclaredGoals()
    {
        var expected = Model.Specs.Where(other => other is { Expect: Outcome.Holds, Agents: null }).ToList();
        try
        {
            return expected.Contains(spec) ? expected.ConvertAll(other => other.Goal) : [];
        }
        catch (SpecException)
        {
            // That is for the spec with the bad formula to report.
            return [];
        }
    }

    ProofResult Validated(Proved proved, Portfolio portfolio)
    {
        int agents = proved.Argument.Agents;
        int checkedUpTo = size is null ? Math.Min(agents, portfolio.Findings.CheckedUpTo) : agents;
        List<Action<ActiveModel>> checks = [model => StepValidation.Run(model, checkedUpTo, portfolio.WorkOfWinner)];
        if (proved.Invariant is { } invariant && size is null)
        {
            int lookedAt = proved.Argument is ByCutoff && agents > MostAgentsToExceed ? Smallest : agents;
            var larger = Sizes.Growing(Shape, goal.Smallest).SkipWhile(system => Sizes.Total(system) <= lookedAt);
            checks.Add(model =>
            {
                // The next larger system, and one with room for several agents beyond any view.
                var subject = proved.Windowed is { } windowed ? new ActiveModel(windowed, model.Job) : model;
                InvariantCheck.Run(subject, larger.First(), invariant, portfolio.WorkOfWinner);
                InvariantCheck.Run(subject, larger.ElementAt(2), invariant, portfolio.WorkOfWinner);
                proved = proved with { EmptySystems = EmptySystems.Find(model, goal) };
            });
        }

        try
        {
            ActiveModel.RunAll(proved.Derived ?? Model.Behaviour, supervisor, stateBits, checks);
            return proved;
        }
        catch (LimitException limit)
        {
            return new Unsettled(new LimitReached(limit.Message));
        }
    }

    /// <summary>A range that is too narrow is a matter of the model, and must not hide a bug in what it models.</summary>
    Verdict? FindViolationBeside(FaultException fault)
    {
        // An interleaving that is wrong often takes more agents than running into a bound does.
        int first = Sizes.Total(fault.Way.Roster.Agents);
        int last = Math.Max(first, Math.Min(Smallest + 2, supervisor.Limits.SearchSize(Smallest)));
        var systems = size?.Systems(Shape, goal)
            ?? Enumerable.Range(first, last - first + 1).SelectMany(total => Sizes.Splits(Shape, goal.Smallest, total));
        try
        {
            var behaviour = fault.Way.Roster.Behaviour;
            var refuted = ActiveModel.Run(behaviour, supervisor, stateBits, model => Violations.BesideFaults(model, goal, systems));
            return refuted is null ? null : VerdictOf(refuted, new Findings(Vacuity.Unknown));
        }
        catch (Exception exception) when (exception is LimitException or InvalidModelException)
        {
            return null;
        }
    }
}
