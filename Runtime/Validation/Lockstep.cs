using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Validation;

/// <summary>Takes each step both on real objects and by the tables or the step program, and throws where the two differ.</summary>
internal sealed class Lockstep(ActiveModel model, Population population)
{
    // Being cautious, it never runs a method that the interpreter could not follow to its end.
    readonly Simulator simulator = new(model.Behaviour, population, model.Job) { IsCautious = true };

    public RealSystem Real { get; } = new(model, population);

    /// <summary>Compares the start that the real objects have just made. Without references, proofs use real starts too.</summary>
    public void CompareStart(IReadOnlyList<Move> opening)
    {
        if (model.TransitionSystem.RefersToAgents && opening.Count > 0)
        {
            var calls = new InitialCalls(model.Behaviour, population, model.Job);
            long?[][] state = [.. Enumerable.Range(0, population.Count).Select(calls.Fresh)];
            foreach (var move in opening)
            {
                if (Predict(state, move) is not { } predicted)
                    return;
                if (predicted.Status != CallStatus.Moved)
                    throw Difference(move, null, $"goes through, and {Reading(predicted.Status)}");
                state = After(state, predicted);
            }

            CompareStates(opening[^1], null, state);
        }

        for (int member = 0; member < population.Count; member++)
            ComparePropositions(member);
    }

    /// <summary>Takes a step from the state of the real objects. Returns whether they have moved.</summary>
    public bool Take(Move move)
    {
        var before = Real.State;
        if (Predict(before, move) is not { Status: not CallStatus.NeverReturns } predicted)
            return false;
        var result = Real.Take(move);
        if (result.Status != predicted.Status)
        {
            string real = result.Fault ?? (result.Status == CallStatus.Moved ? "goes through" : "is disabled");
            throw Difference(move, before, $"{real}, and {Reading(predicted.Status)}");
        }

        if (result.Status != CallStatus.Moved)
            return false;
        CompareStates(move, before, After(before, predicted));
        foreach (int member in predicted.Changes.Keys)
            ComparePropositions(member);
        return true;
    }

    static string Reading(CallStatus status) => "the step program says that it " + status switch
    {
        CallStatus.Moved => "goes through",
        CallStatus.Disabled => "is disabled",
        _ => "faults",
    };

    static long?[][] After(long?[][] before, StepResult step)
    {
        long?[][] after = [.. before];
        foreach (var (member, values) in step.Changes)
            after[member] = values;
        return after;
    }

    StepResult? Predict(long?[][] state, Move move)
    {
        try
        {
            return simulator.Take(state, move);
        }
        catch (GaveUpException)
        {
            return null;
        }
    }

    void CompareStates(Move move, long?[][]? before, long?[][] predicted)
    {
        for (int member = 0; member < predicted.Length; member++)
        {
            for (int field = 0; field < predicted[member].Length; field++)
            {
                if (Real.State[member][field] == predicted[member][field])
                    continue;
                var (name, domain) = population.ShapeOf(member).Fields[field];
                string real = $"leaves {name} of {population.NameOf(member)} {population.Format(domain, Real.State[member][field])}";
                throw Difference(move, before, $"{real}, and the step program says {population.Format(domain, predicted[member][field])}");
            }
        }
    }

    void ComparePropositions(int member)
    {
        for (int proposition = 0; proposition < population.ShapeOf(member).Propositions.Count; proposition++)
        {
            // Plain fields have been compared already, and so have the parts of collections.
            if (population.ShapeOf(member).Propositions[proposition] is { IsKeyed: true } or { Element: not null }
                || model.Behaviour.ProcedureOf(population.ComponentOf(member), proposition) is not { } procedure
                || model.Behaviour.Program!.Procedures[procedure].Body is Load)
                continue;
            try
            {
                if (simulator.Read(Real.State, member, proposition, out long? predicted).Fault is not null)
                    continue;
                var result = Real.Read(member, proposition, out long? value);
                if (result.Fault is null && value == predicted)
                    continue;
                var domain = population.ShapeOf(member).Propositions[proposition].Domain;
                string real = result.Fault ?? $"is {population.Format(domain, value)}";
                throw new LoweringException($"{Real.LatestCall} {real}, and the step program says {population.Format(domain, predicted)}");
            }
            catch (GaveUpException)
            {
                // A proof asks the real proposition there.
            }
        }
    }

    /// <param name="before">Null for an initial method.</param>
    Exception Difference(Move move, long?[][]? before, string difference)
    {
        var turn = move.Turns(population).First();
        string state = before is null ? "" : $" from {{ {population.FormatState(turn.Member, before[turn.Member])} }}";
        return model.Behaviour.Blame(move, population, $"{turn.QualifiedCall(population)}{state} {difference}");
    }
}
