using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

// References and Others. In a concrete system everybody is present. In a view, an execution that needs an agent who is not present either
// escapes, to be run again once that agent has joined, or guesses what the agent would have answered.
internal sealed partial class SymbolicEvaluator
{
    public Oracles Oracles { get; }

    /// <summary>Whether to guess, and never to escape. The body of a sweep does, or each agent who joined would bring in another.</summary>
    public bool Guesses { get; set; }

    /// <summary>Where the execution has stopped because it needs an agent who is not present.</summary>
    public Diagram Escapes { get; private set; }

    /// <summary>Where it has gone on with an answer that only an agent who is not present can have given.</summary>
    public Diagram Unwitnessed { get; private set; }

    /// <summary>By outsider, where the execution had a use for it.</summary>
    public Diagram[] Touches { get; }

    /// <summary>Reference equality, on the current path.</summary>
    public Diagram AreSame(Word left, Word right)
    {
        var same = Word.Compare(Relation.Equal, left, right);
        var areAbsent = left.Is(Lineup.Outside) & right.Is(Lineup.Outside);
        if (Guesses)
            return areAbsent.IsEmpty ? same : areAbsent.Choose(Oracles.NewFlag(), same);

        Escapes |= Leave(areAbsent);
        for (int agent = lineup.MemberCount; agent < lineup.Seats.Count; agent++)
            Touch(agent, left.Is(agent) & (same | right.Is(Lineup.Outside)));
        return same;
    }

    /// <summary>The order of a topology, on the current path.</summary>
    public Diagram Precede(Word left, Word right)
    {
        var precedes = bdd.False;
        var rights = right.Cases(State.Path);
        foreach (var first in left.Cases(State.Path))
        {
            foreach (var second in rights)
            {
                var both = first.When & second.When;
                Touch(first.Value, both);
                Touch(second.Value, both);
                if (first.Value != Lineup.Outside && second.Value != Lineup.Outside)
                    precedes |= lineup.Precedes((int)first.Value, (int)second.Value) ? both : bdd.False;
                else if (Guesses)
                    precedes |= both & Oracles.NewFlag();
                else
                    Escapes |= Leave(both);
            }
        }

        return precedes;
    }

    /// <summary>Where somebody gives an answer that one agent is enough for, such as a refusal.</summary>
    /// <param name="answers">Where each of those present gives it, by the agent's index.</param>
    /// <param name="mayBeAbsent">An agent who is not present may give it too.</param>
    public Diagram Somebody(List<Case> answers, bool mayBeAbsent)
    {
        var somebody = Witnessed(answers);
        if (!mayBeAbsent)
            return somebody;
        var absentee = Oracles.NewFlag();
        NoteUnwitnessed(absentee - somebody);
        return somebody | absentee;
    }

    Diagram Witnessed(List<Case> answers)
    {
        var somebody = bdd.False;
        foreach (var answer in answers)
        {
            somebody |= answer.When;
            Touch(answer.Value, answer.When);
        }

        return somebody;
    }

    void NoteUnwitnessed(Diagram condition)
    {
        if (!Guesses)
            Unwitnessed |= State.Path & condition;
    }

    void Touch(long agent, Diagram condition)
    {
        if (agent >= lineup.MemberCount && !Guesses)
            Touches[agent - lineup.MemberCount] |= State.Path & condition;
    }

    /// <summary>Whom a reference names on the part of the path that goes on.</summary>
    List<Case> Follow(Word reference)
    {
        ThrowWhere(reference.IsNull);
        return Invite(reference);
    }

    /// <summary>Makes sure that the agent whom a reference names, if any, is present.</summary>
    List<Case> Invite(Word reference)
    {
        if (!Guesses && !reference.IsNegative.IsEmpty)
            Escapes |= Leave(reference.IsNegative - reference.IsNull);
        var agents = reference.Cases(State.Path);
        foreach (var agent in agents)
            Touch(agent.Value, agent.When);
        return agents;
    }

    Word Ask(AgentFact fact, Word reference)
    {
        Word? value = null;
        foreach (var agent in Follow(reference))
        {
            var answer = agent.Value == Lineup.Outside ? Guess(fact) : lineup.FactOf(fact, (int)agent.Value);
            value = value is null ? answer : Word.Choose(agent.When, answer, value);
        }

        return value ?? zero;
    }

    Word Guess(FieldLayout field) => lineup.Decode(field, Oracles.NewFlags(field.Offsets.Length), Oracles.NewFlags(lineup.OutsiderCount));

    Word Guess(AgentFact fact)
    {
        Word? value = null;
        for (int template = 0; template < lineup.Rows.Length; template++)
        {
            var layout = lineup.Order.Of(template, 0).Layout;
            if (!lineup.IsOpen(template) || (fact != AgentFact.Template && layout.FieldOf(fact) is null))
                continue;
            var answer = fact == AgentFact.Template ? Word.Of(bdd, template) : Guess(layout.Fields[layout.FieldOf(fact)!.Value]);
            value = value is null ? answer : Word.Choose(Oracles.NewFlag(), answer, value);
        }

        return value ?? zero;
    }

    Word Run(Sweep sweep)
    {
        if (!Guesses && sweep.Kind != SweepKind.ForEach && lineup.Order.Environment?.Layout.LastWriter is { } field)
            Invite(State[lineup.SlotOf(0, field)]);
        var results = RunBodies(sweep);
        bool hasAbsentees = sweep.Templates.Any(lineup.IsOpen);
        return sweep.Kind switch
        {
            SweepKind.Any => Word.Of(Somebody(results, hasAbsentees)),
            SweepKind.All => Word.Of(!Somebody(results, hasAbsentees)),
            SweepKind.Count => Count(results, hasAbsentees, wantsWitness: sweep.Body is not Number),
            SweepKind.ForEach => zero,
            _ => throw new ArgumentOutOfRangeException(nameof(sweep)),
        };
    }

    /// <summary>For each agent who is present, where it passes the test or, for All, where it fails.</summary>
    List<Case> RunBodies(Sweep sweep)
    {
        var excepted = sweep.Except.Select(Evaluate).ToList();
        var skipped = new Number(sweep.Kind == SweepKind.All ? 1 : 0);
        var results = new List<Case>();
        bool guessed = Guesses;
        Guesses = true;

        // From the bottom up, so that joining the results adds each agent on top of the rest.
        for (int agent = lineup.Seats.Count - 1; agent >= 0; agent--)
        {
            if (!sweep.Templates.Contains(lineup.Seats[agent].Component))
                continue;
            var isSwept = bdd.True;
            foreach (var exception in excepted)
                isSwept -= exception.Is(agent);
            State.Registers[sweep.Register] = Word.Of(bdd, agent);
            var passes = Branch(isSwept, sweep.Body, skipped).Truth;
            results.Add(new Case(agent, sweep.Kind == SweepKind.All ? !passes : passes));
        }

        Guesses = guessed;
        return results;
    }

    Word Count(List<Case> results, bool hasAbsentees, bool wantsWitness)
    {
        var count = zero;
        foreach (var result in results)
            count = Circuits.Add(count, Word.Of(result.When));
        if (!hasAbsentees)
            return count;

        var absentees = Oracles.NewCount();
        if (wantsWitness)
            NoteUnwitnessed(!absentees.Is(0) - Witnessed(results));
        return Circuits.Add(count, absentees);
    }
}
