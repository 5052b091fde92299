using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Relations;

namespace PiisDsl.Validation;

/// <summary>Holds the diagrams of a concrete system against runs of real objects: its starts, its steps and its propositions.</summary>
internal sealed class DiagramCheck(ModelRelations relations, List<Reading> readings)
{
    const int MostAttempts = 48;

    // In a large system each step costs time for every member.
    const int MemberAttempts = 4096;

    readonly BddManager bdd = relations.Steps.Bdd;
    readonly StepRelations steps = relations.Steps;
    readonly Dictionary<StepFilter, List<Transition>> transitions = [];
    readonly Dictionary<Offer, Enabledness> enabled = [];
    int comparedValues;

    Behaviour Behaviour => relations.Model.Behaviour;

    Population Population => steps.Order.Population;

    /// <summary>The system must have no faults.</summary>
    public void Run()
    {
        // Real objects have no summaries. The invariant of such a proof is held against them instead.
        if (Behaviour.Exact is not null)
            return;
        var scope = bdd.OpenScope();
        foreach (var observation in RandomRuns.Of(relations.Model, Population, Math.Min(MemberAttempts / Population.Count, MostAttempts)))
        {
            bool[] before = steps.Order.Encode(observation.Before);
            if (observation is { Offer: { } offer, After: { } after })
                CompareStep(offer.Moves[0], before, steps.Order.Encode(after), observation.System);
            else if (observation.Offer is { } refused)
                CompareRefusal(refused, before, observation.System);
            else if (!bdd.Evaluate(steps.Initial, before))
                throw Behaviour.BlameStart($"{Population.Shape.Name} starts in a state that the diagrams lack");
            scope.KeepOnly();
        }
    }

    StepFilter StepsLike(Move move) =>
        new(move.Action!) { Initiator = move.Initiator is { } member ? steps.Order.Members[member] : null };

    void CompareRefusal(Offer offer, bool[] state, RealSystem system)
    {
        var move = offer.Moves[0];
        if (!enabled.TryGetValue(offer, out var known))
            enabled[offer] = known = new Enabledness(bdd.Pin(steps.SurelyEnabled(StepsLike(move) with { Choice = move.Choice })));
        if (offer.HasAllCasts && bdd.Evaluate(known.States, state))
            throw Behaviour.Blame(move, Population, $"{system.LatestCall} is disabled, and the diagrams have it enabled");
    }

    void CompareStep(Move move, bool[] before, bool[] after, RealSystem system)
    {
        var filter = StepsLike(move);
        if (!transitions.TryGetValue(filter, out var parts))
            transitions[filter] = parts = steps.TransitionsOf(filter);
        var source = bdd.Cube(steps.Order.StateLevels, before);
        if (!parts.Exists(part => bdd.Evaluate(part.Apply(source, Direction.Forward), after)))
            throw Behaviour.Blame(move, Population, $"{system.LatestCall} takes a step that the diagrams lack");
        if (readings.Count > 0)
            CompareValue(readings[comparedValues++ % readings.Count], after, system);
    }

    void CompareValue(Reading reading, bool[] state, RealSystem system)
    {
        if (Behaviour.ProcedureOf(reading.Component, reading.Proposition) is null)
            return;
        int member = Population.MemberOf(reading.Component, 0);
        var result = system.Read(member, reading.Proposition, out long? value);
        if (result.Fault is not null || value != relations.Atoms.ValueAt(member, reading.Proposition, state))
            throw new LoweringException($"{system.LatestCall} {result.Fault ?? "has another value in the diagrams"}");
    }

    // A class, so that the dictionary runs on code that the runtime ships compiled.
    sealed record Enabledness(Diagram States);
}
