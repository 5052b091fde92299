using PiisDsl.Execution;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Programs.Interpreting;
using PiisDsl.Language.Tables;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>One run of a statement.</summary>
/// <param name="Values">Those that its branches depended on: "flag.Taken = false".</param>
internal sealed record ExecutedLine(StatementMark Statement, List<string> Values)
{
    /// <summary>The number of statements that ran just before this one and are not listed.</summary>
    public int LeftOut { get; set; }
}

/// <summary>Finds out which statements the steps of a trace run, by interpreting the step program with its source marks.</summary>
internal sealed class ExecutedLines
{
    /// <summary>Of a longer turn, so many statements are listed at each end.</summary>
    const int KeptAtEachEnd = 12;

    readonly Trace trace;
    readonly StepProgram? program;
    readonly IMachine[] machines = [];
    readonly int[] state;
    int stepsTaken;
    List<ExecutedLine> lines = [];

    public ExecutedLines(Trace trace)
    {
        this.trace = trace;
        state = trace.StateAfter(0);
        program = trace.Moves.Count == 0 ? null : trace.Roster.Behaviour.MarkedProgram;
        var population = trace.Roster.Population;
        if (program is not null)
            machines = InterpretedMachine.CreateAll(new Interpreter(program, population) { OnMark = Note }, population);
    }

    /// <summary>What each member runs in a step, in the order of their turns. Code that only the real methods can run is missing.</summary>
    /// <param name="step">Counted from 1. Steps must be asked for in order.</param>
    public List<(int Member, List<ExecutedLine> Lines)> Of(int step)
    {
        for (; stepsTaken < step - 1; stepsTaken++)
            trace.Moves[stepsTaken].ApplyTo(state);
        for (int member = 0; member < machines.Length; member++)
            machines[member].Load(trace.Roster.ValuesOf(member, state[member]));

        List<(int Member, List<ExecutedLine> Lines)> turns = [];
        try
        {
            foreach (var turn in program is null ? [] : trace.Moves[step - 1].Turns(trace.Roster.Population))
            {
                // A guard may fault, but its lines are not those of the step.
                lines = [];
                machines[turn.Member].Allows(turn.Routine, null, turn.Arguments);
                turns.Add((turn.Member, lines = []));
                machines[turn.Member].Run(turn.Routine, null, turn.Arguments);
            }
        }
        catch (Exception exception) when (exception is InterpretedThrowException or EndlessCallException or GaveUpException)
        {
            // Up to a fault, the lines show how it came about.
            turns.RemoveAll(turn => exception is GaveUpException && turn.Lines == lines);
        }

        return turns.FindAll(turn => turn.Lines.Count > 0);
    }

    void Note(int mark, long? value)
    {
        if (program!.Marks[mark] is not ValueMark read)
        {
            Add((StatementMark)program.Marks[mark]);
            return;
        }

        // A step may start in the middle of a statement that awaits.
        var statement = (StatementMark)program.Marks[read.Statement];
        var values = (lines.FindLast(line => ReferenceEquals(line.Statement, statement)) ?? Add(statement)).Values;
        string text = $"{read.Text} = {trace.Roster.Population.Format(read.Domain, value)}";
        if (!values.Contains(text))
            values.Add(text);
    }

    ExecutedLine Add(StatementMark statement)
    {
        if (lines.Count == 2 * KeptAtEachEnd)
        {
            lines[KeptAtEachEnd + 1].LeftOut = lines[KeptAtEachEnd].LeftOut + 1;
            lines.RemoveAt(KeptAtEachEnd);
        }

        lines.Add(new ExecutedLine(statement, []));
        return lines[^1];
    }
}
