using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>Unrolls sweeps and scans over those who are present, and leaves the rounds about all others to the resolver.</summary>
internal sealed class SymbolicSweeps(
    SymbolicEvaluator evaluator,
    StepProgram program,
    GroupLayout groupLayout,
    SymbolicExecution execution,
    AgentResolver agents,
    SymbolicMemory memory)
{
    readonly Word zero = Word.Of(groupLayout.Order.Bdd, 0);

    /// <summary>The templates of each agent that the rounds under way are about.</summary>
    readonly List<IReadOnlyList<int>> swept = [];

    /// <summary>The registers that hold those of them that are never null.</summary>
    readonly List<int> sweptRegisters = [];

    SymbolicState State => execution.State;

    public Word Run(Sweep sweep)
    {
        if (!agents.Guesses && sweep.Kind != SweepKind.ForEach && groupLayout.Order.Environment?.Layout.LastWriter is { } field)
            agents.Invite(State[groupLayout.SlotOf(0, field)]);
        var excepted = sweep.Except.Select(evaluator.Evaluate).ToList();
        var answers = RunRounds([sweep.Templates], [sweep.Register], sweep.Body, () => AnswersOf(sweep, excepted));
        int absentees = sweep.Templates.Any(groupLayout.IsOpen) ? 1 : 0;
        return sweep.Kind == SweepKind.All
            ? Word.Of(!agents.Somebody(answers, absentees))
            : Sum(sweep.Kind, sweep.Body, answers, absentees);
    }

    public Word Run(Scan scan)
    {
        var ranges = groupLayout.FieldsOfComponent(scan.Component).Table!.RangesOf(scan);
        var ofAgents = Array.FindAll(ranges, range => range.Domain.IsReference);
        int[] neverNull = [.. scan.Registers.Where((_, key) => !ranges[key].Domain.IsNullable)];
        var answers = RunRounds([.. ofAgents.Select(range => range.Templates)], neverNull, scan.Body, () => AnswersOf(scan, ranges));
        int absentees = ofAgents.Count(range => range.Templates.Any(groupLayout.IsOpen));
        return scan.Kind != SweepKind.Some ? Sum(scan.Kind, scan.Body, answers, absentees)
            : groupLayout.Order.Population.Shape.SummarisesLists ? PickAny(answers, ranges[0], absentees)
            : PickFirst(answers, ranges[0], absentees);
    }

    Word Sum(SweepKind kind, Code body, List<Answer> answers, int absentees) => kind switch
    {
        SweepKind.Any => Word.Of(agents.Somebody(answers, absentees)),
        SweepKind.Count => agents.Count(answers, absentees, wantsWitness: body is not Number),
        SweepKind.ForEach => zero,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>The first value that passes, which stays the first when more outsiders join. If none does, an absentee must.</summary>
    /// <param name="answers">From the last value to the first.</param>
    Word PickFirst(List<Answer> answers, KeyRange range, int absentees)
    {
        var bdd = groupLayout.Order.Bdd;
        var value = Word.Of(bdd, GroupLayout.Outside);
        for (int index = 0; index < answers.Count; index++)
            value = Word.Choose(answers[index].When, Word.Of(bdd, range[answers.Count - 1 - index]), value);
        if (absentees > 0)
            agents.Invite(value);
        else
            execution.RuleOut(!bdd.Union(answers, answer => answer.When));
        return value;
    }

    /// <summary>Each value that passes, or an absentee. An oracle names it, so what depends on it does not depend on the tests.</summary>
    Word PickAny(List<Answer> answers, KeyRange range, int absentees)
    {
        var bdd = groupLayout.Order.Bdd;
        var choice = Word.Unsigned(bdd, agents.Oracles.NewFlags(Domain.BitLength((ulong)answers.Count)));
        var value = Word.Of(bdd, absentees > 0 || range.Count == 0 ? GroupLayout.Outside : range[0]);
        var passes = absentees > 0 ? choice.Is(answers.Count) : bdd.False;
        for (int index = 0; index < answers.Count; index++)
        {
            value = Word.Choose(choice.Is(index), Word.Of(bdd, range[answers.Count - 1 - index]), value);
            passes |= choice.Is(index) & answers[index].When;
        }

        execution.RuleOut(!passes);
        if (absentees > 0)
            agents.Invite(value);
        return value;
    }

    List<Answer> RunRounds(IReadOnlyList<int>[] templates, int[] neverNull, Code body, Func<List<Answer>> run)
    {
        bool guessed = agents.Guesses;
        agents.Guesses = true;
        swept.AddRange(templates);
        sweptRegisters.AddRange(neverNull);
        if (!ViewHasRoom())
            AssumeTheWorst(body);
        var answers = run();
        swept.RemoveRange(swept.Count - templates.Length, templates.Length);
        sweptRegisters.RemoveRange(sweptRegisters.Count - neverNull.Length, neverNull.Length);
        agents.Guesses = guessed;
        return answers;
    }

    /// <summary>
    /// What goes wrong in a round about absentees shows on the view that has them as members, if a view can have them all.
    /// </summary>
    bool ViewHasRoom()
    {
        int caller = evaluator.IsCallerUnnamed ? groupLayout.ComponentOf(evaluator.Caller) : -1;
        for (int template = 0; template < groupLayout.Rows.Length; template++)
        {
            int needed = swept.Count(templates => templates.Contains(template)) + (template == caller ? 1 : 0);
            if (groupLayout.IsOpen(template) && needed > groupLayout.Order.Family.Agents[template])
                return false;
        }

        return true;
    }

    void AssumeTheWorst(Code body)
    {
        var code = program.RunBy(body).ToList();
        if (code.Exists(MayFault))
            execution.GiveUpWhere(groupLayout.Order.Bdd.True);
        else if (code.Exists(node => node is Store { Place: Field }))
            memory.NoteUnseenChange(groupLayout.Order.Population.Environment ?? evaluator.Caller, groupLayout.Order.Bdd.True);
    }

    bool MayFault(Code node) => node switch
    {
        Load { Place: Field field } => !IsNeverNull(field.Owner),
        Store { Place: Field field } store => !IsNeverNull(field.Owner) || !IsSafe(field, store.Value),
        Compute compute => compute.IsChecked || compute.Operator is Operator.Divide or Operator.Remainder,
        Cast cast => cast.IsChecked,
        Invoke invoke => program.Reachable([], [.. CalleesOf(invoke)]).Contains(invoke.Procedure),
        FactOf fact => !IsNeverNull(fact.Agent),
        _ => node is Throw or GiveUp or Loop,
    };

    IEnumerable<int> CalleesOf(Invoke invoke) =>
        program.Procedures[invoke.Procedure].Body.SelfAndDescendants().OfType<Invoke>().Select(call => call.Procedure);

    // Only a removal is sure to find its keys in range.
    bool IsSafe(Field field, Code value) =>
        value is Number { Value: 0 }
            && groupLayout.Order.Population.Shape.Component(field.Component).Fields[field.Index].Collection is not null;

    bool IsNeverNull(Code agent) =>
        agent is Self or SharedEnvironment
            || (agent is Load { Place: Register { Offset: null } register } && sweptRegisters.Contains(register.Index));

    /// <summary>For each agent who is present, where it passes the test or, for All, where it fails.</summary>
    List<Answer> AnswersOf(Sweep sweep, List<Word> excepted)
    {
        var bdd = groupLayout.Order.Bdd;
        var skipped = new Number(sweep.Kind == SweepKind.All ? 1 : 0);
        var answers = new List<Answer>();

        // From the bottom up, so that joining the answers adds each agent on top of the rest.
        for (int agent = groupLayout.Count - 1; agent >= 0; agent--)
        {
            if (!sweep.Templates.Contains(groupLayout.ComponentOf(agent)))
                continue;
            var isSwept = bdd.True;
            foreach (var exception in excepted)
                isSwept -= exception.Is(agent);
            State.Registers[sweep.Register] = Word.Of(bdd, agent);
            var passes = evaluator.Branch(isSwept, sweep.Body, skipped).Truth;
            answers.Add(new Answer([agent], sweep.Kind == SweepKind.All ? !passes : passes));
        }

        return answers;
    }

    List<Answer> AnswersOf(Scan scan, KeyRange[] ranges)
    {
        var answers = new List<Answer>();
        for (int round = (int)EntryTable.CountCombinations(ranges) - 1; round >= 0; round--)
        {
            var keys = EntryTable.Combination(ranges, round);
            for (int key = 0; key < keys.Length; key++)
                State.Registers[scan.Registers[key]] = Word.Of(groupLayout.Order.Bdd, keys[key]);
            int[] named = [.. keys.Where((value, key) => value is not null && ranges[key].Domain.IsReference).Select(value => (int)value!)];
            answers.Add(new Answer(named, evaluator.Evaluate(scan.Body).Truth));
        }

        return answers;
    }
}
