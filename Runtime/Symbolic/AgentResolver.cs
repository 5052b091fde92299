using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>Where one round of a sweep or a scan gives an answer.</summary>
/// <param name="Agents">Those whom the round is about.</param>
internal sealed record Answer(int[] Agents, Diagram When);

/// <summary>
/// Answers a symbolic execution's questions about agents. In a concrete system everybody is present. In a view, an execution that needs an
/// agent who is not present either escapes, to be run again once that agent has joined, or guesses what the agent would have answered.
/// </summary>
internal sealed class AgentResolver(SymbolicExecution execution, GroupLayout groupLayout)
{
    readonly BddManager bdd = groupLayout.Order.Bdd;

    public Oracles Oracles { get; } = new(groupLayout.Order.Bdd, groupLayout.Order.Window.End);

    /// <summary>Whether to guess, and never to escape. The body of a sweep does, or each agent who joined would bring in another.</summary>
    public bool Guesses { get; set; }

    /// <summary>Where the execution has gone on with an answer that only an agent who is not present can have given.</summary>
    public Diagram Unwitnessed { get; private set; } = groupLayout.Order.Bdd.False;

    /// <summary>By outsider, where the execution had a use for it.</summary>
    public Diagram[] Touches { get; } = Array.ConvertAll(new Diagram[groupLayout.OutsiderCount], _ => groupLayout.Order.Bdd.False);

    /// <summary>By outsider, where the execution could not have gone on without it. That leaves out its use as a witness.</summary>
    public Diagram[] Needs { get; } = Array.ConvertAll(new Diagram[groupLayout.OutsiderCount], _ => groupLayout.Order.Bdd.False);

    Diagram Path => execution.State.Path;

    /// <summary>Reference equality, on the current path.</summary>
    public Diagram AreSame(Word left, Word right)
    {
        var same = Word.Compare(Relation.Equal, left, right);
        var areAbsent = left.Is(GroupLayout.Outside) & right.Is(GroupLayout.Outside);
        if (Guesses)
            return areAbsent.IsEmpty ? same : areAbsent.Choose(Oracles.NewFlag(), same);

        execution.EscapeWhere(areAbsent);
        for (int agent = groupLayout.MemberCount; agent < groupLayout.Blocks.Count; agent++)
            Need(agent, left.Is(agent) & (same | right.Is(GroupLayout.Outside)));
        return same;
    }

    /// <summary>The order of a topology, on the current path.</summary>
    public Diagram Precede(Word left, Word right)
    {
        var precedes = bdd.False;
        var rights = right.Cases(Path);
        foreach (var first in left.Cases(Path))
        {
            foreach (var second in rights)
            {
                var both = first.When & second.When;
                Need(first.Value, both);
                Need(second.Value, both);
                if (first.Value != GroupLayout.Outside && second.Value != GroupLayout.Outside)
                    precedes |= groupLayout.Precedes((int)first.Value, (int)second.Value) ? both : bdd.False;
                else if (Guesses)
                    precedes |= both & Oracles.NewFlag();
                else
                    execution.EscapeWhere(both);
            }
        }

        return precedes;
    }

    /// <summary>Where some round gives an answer that one is enough for, such as a refusal.</summary>
    /// <param name="answers">Those of the rounds about agents who are present.</param>
    /// <param name="absentees">How many agents of one round may not be present.</param>
    public Diagram Somebody(List<Answer> answers, int absentees)
    {
        var somebody = Witnessed(answers);
        if (absentees == 0)
            return somebody;
        var absentee = Oracles.NewFlag();
        NoteUnwitnessed(absentee - somebody, absentees);
        return somebody | absentee;
    }

    /// <summary>How many rounds give an answer. The parameters are those of <see cref="Somebody"/>.</summary>
    /// <param name="wantsWitness">The answer depends on the agent, so that it is worth letting one join who gives it.</param>
    public Word Count(List<Answer> answers, int absentees, bool wantsWitness)
    {
        var count = Word.Of(bdd, 0);
        foreach (var answer in answers)
            count = Circuits.Add(count, Word.Of(answer.When));
        if (absentees == 0)
            return count;

        var rest = Oracles.NewCount();
        if (wantsWitness)
            NoteUnwitnessed(!rest.Is(0) - Witnessed(answers), absentees);
        return Circuits.Add(count, rest);
    }

    /// <summary>Whom a reference names on the part of the path that goes on. Null throws.</summary>
    public List<Case> Follow(Word reference)
    {
        execution.FaultWhere(reference.IsNull);
        return Invite(reference);
    }

    /// <summary>Makes sure that the agent whom a reference names, if any, is present.</summary>
    public List<Case> Invite(Word reference)
    {
        if (!Guesses && !reference.IsNegative.IsEmpty)
            execution.EscapeWhere(reference.IsNegative - reference.IsNull);
        var agents = reference.Cases(Path);
        foreach (var agent in agents)
            Need(agent.Value, agent.When);
        return agents;
    }

    public Word Ask(AgentFact fact, Word reference)
    {
        Word? value = null;
        foreach (var agent in Follow(reference))
        {
            var answer = agent.Value == GroupLayout.Outside ? Guess(fact) : groupLayout.FactOf(fact, (int)agent.Value);
            value = value is null ? answer : Word.Choose(agent.When, answer, value);
        }

        return value ?? Word.Of(bdd, 0);
    }

    /// <summary>Any value, for a field of an agent who is not present.</summary>
    public Word Guess(FieldLayout field) =>
        groupLayout.Decode(field, Oracles.NewFlags(field.Offsets.Length), Oracles.NewFlags(groupLayout.OutsiderCount));

    Word Guess(AgentFact fact)
    {
        Word? value = null;
        for (int template = 0; template < groupLayout.Rows.Length; template++)
        {
            var layout = groupLayout.Order.Of(template, 0).Layout;
            if (!groupLayout.IsOpen(template) || (fact != AgentFact.Template && layout.FieldOf(fact) is null))
                continue;
            var answer = fact == AgentFact.Template ? Word.Of(bdd, template) : Guess(layout.Fields[layout.FieldOf(fact)!.Value]);
            value = value is null ? answer : Word.Choose(Oracles.NewFlag(), answer, value);
        }

        return value ?? Word.Of(bdd, 0);
    }

    Diagram Witnessed(List<Answer> answers)
    {
        var somebody = bdd.False;
        foreach (var answer in answers)
        {
            somebody |= answer.When;
            foreach (int agent in answer.Agents)
                Touch(agent, answer.When);
        }

        return somebody;
    }

    void NoteUnwitnessed(Diagram condition, int absentees)
    {
        if (Guesses)
            return;
        Unwitnessed |= Path & condition;

        // Outsiders join one by one, so the latest may be a part of a witness that still lacks an agent.
        for (int agent = groupLayout.Count - absentees + 1; agent < groupLayout.Count; agent++)
            Touch(agent, condition);
    }

    void Need(long agent, Diagram condition)
    {
        if (Touch(agent, condition))
            Needs[agent - groupLayout.MemberCount] |= Path & condition;
    }

    /// <returns>Whether it counts.</returns>
    bool Touch(long agent, Diagram condition)
    {
        if (agent < groupLayout.MemberCount || Guesses)
            return false;
        Touches[agent - groupLayout.MemberCount] |= Path & condition;
        return true;
    }
}
