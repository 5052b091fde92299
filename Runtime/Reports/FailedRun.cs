using PiisDsl.Drivers;
using PiisDsl.Language.Tables;

namespace PiisDsl.Reports;

/// <summary>A column of a driver has changed.</summary>
internal sealed record ColumnChange(int Column, string Before, string After);

/// <summary>One call of a failed run, or its start.</summary>
/// <param name="IsRefused">The call has returned false.</param>
internal sealed record CallRow(int Number, DriverCall? Call, bool IsRefused, List<ColumnChange> Changes);

/// <summary>A run in which the code has departed from the model: the calls, what the code showed, and what the model allows.</summary>
internal sealed class FailedRun(Finding finding, BeliefGraph graph, TimeSpan patience)
{
    const int MostAlternatives = 4;
    const int MostRows = 200;
    const int MostFrames = 8;

    readonly Failure failure = finding.Failure;

    public Alphabet Alphabet => graph.Alphabet;

    /// <summary>The start and each call. Of a very long run, only the last calls.</summary>
    public List<CallRow> Rows => field ??= [.. AllRows().TakeLast(MostRows)];

    /// <summary>What the code showed before the first of the rows; null if it never showed anything.</summary>
    public Sight? Opening => Sights.ElementAtOrDefault(Math.Max(Rows[0].Number - 1, 0));

    /// <summary>By call, from the start on.</summary>
    List<Sight?> Sights => field ??=
    [
        .. History.Unroll(failure.History).Select(run => (Sight?)run.Response.Sight),
        .. failure.Step is null ? [] : new[] { (failure.Symptom as WrongSight)?.Sight },
    ];

    List<Column> Columns => Alphabet.Columns;

    string Patience => $"{Phrases.Number((long)patience.TotalMilliseconds)} ms";

    public string Format(Sight sight, int column) => (Columns[column], sight.Values[column]) switch
    {
        (ObservationColumn observation, var value) => Alphabet.Format(observation.Domain, value),
        (_, TaskColumn.Waits) => "waiting",
        (_, TaskColumn.Ended) => "idle",
        _ => "ended with false",
    };

    /// <summary>The run as text, and then the findings.</summary>
    public IEnumerable<string> Lines()
    {
        int width = Rows.Max(row => row.Call?.Text.Length ?? 0);
        if (Rows[0].Number > 0)
            yield return $"The first {Phrases.Counted(Rows[0].Number - 1, "call")} are left out.";
        foreach (var row in Rows)
        {
            var changes = row.Changes.Select(change => $"{Columns[change.Column].Text} = {change.After}");
            string effect = string.Join(", ", row.IsRefused ? changes.Prepend("returns false") : changes);
            yield return (row.Call is null ? $"start  {Start()}" : $"{row.Number,4}.  {row.Call.Text.PadRight(width)}  {effect}").TrimEnd();
        }

        yield return "";
        foreach (string line in Findings().Concat(Background()))
            yield return line;
    }

    /// <summary>What is wrong at the end of the run.</summary>
    public IEnumerable<string> Findings() => failure.Symptom switch
    {
        Blocked blocked =>
        [
            $"{blocked.Culprit} has not returned after {Patience}."
                + (failure.Step?.Call is { Moves: [{ Action.Place: not null }, ..] } call && call.Text == blocked.Culprit
                    ? " An action that may wait must return a task without blocking."
                    : ""),
        ],
        Threw threw =>
        [
            $"{threw.Culprit} {Call.Describe(threw.Cause)}."
                + (threw.Cause is OperationCanceledException ? " If that is how the action ends, catch it in the driver." : ""),
            .. Frames(threw.Cause),
        ],
        _ => Compare((WrongSight)failure.Symptom),
    };

    /// <summary>The model's state, and how sure the failure is.</summary>
    public IEnumerable<string> Background()
    {
        if (failure is { History.Belief.States: var states, Step: not null })
        {
            string which = states.Count == 1 ? "this state" : $"one of {Phrases.Number(states.Count)} states, such as";
            yield return $"Before the last call the model is in {which}:";
            foreach (string member in Alphabet.Describe(states[0].Values))
                yield return $"  {member}";
        }

        yield return finding.Repeats switch
        {
            null => "A limit was hit before the run could be repeated and shrunk.",
            false => "The failure does not repeat: the same calls passed when they were made again. So it depends on timing, on chance, "
                + "or on state that outlives a driver.",
            _ when failure.Calls.Count < finding.FirstLength =>
                $"The run was shrunk from {Phrases.Counted(finding.FirstLength, "call")}, and failed again.",
            _ => "The run was repeated, and failed again.",
        };
    }

    /// <summary>Those of the user's code. The generated code that calls it lies in the namespace PiisDrivers.</summary>
    static IEnumerable<string> Frames(Exception exception) => (exception.StackTrace ?? "")
        .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .TakeWhile(frame => frame.Split(' ', '.') is not ([_, "PiisDsl", "Drivers", ..] or [_, "PiisDrivers", ..]))
        .Take(MostFrames).Select(frame => $"  {frame}");

    string Start() => Opening is { } sight
        ? Describe(sight, Enumerable.Range(0, Columns.Count).Where(column => Columns[column] is ObservationColumn))
        : "";

    string Describe(Sight sight, IEnumerable<int> columns) =>
        string.Join(", ", columns.Select(column => $"{Columns[column].Text} = {Format(sight, column)}"));

    IEnumerable<int> Differences(Sight left, Sight right) =>
        Enumerable.Range(0, Columns.Count).Where(column => left.Values[column] != right.Values[column]);

    IEnumerable<CallRow> AllRows() => Sights.Select((sight, number) => new CallRow(
        number,
        number == 0 ? null : failure.Calls[number - 1],
        sight?.Answer == false,
        number > 0 && (Sights[number - 1], sight) is ({ } before, { } after)
            ? [.. Differences(before, after).Select(column => new ColumnChange(column, Format(before, column), Format(after, column)))]
            : []));

    IEnumerable<string> Compare(WrongSight wrong)
    {
        var shown = wrong.Sight;
        var allowed = graph.Allowed(failure.Step!).Select(response => response.Sight).ToList();
        if (!allowed.Exists(sight => sight.Answer == shown.Answer))
            return [WrongAnswer(shown.Answer)];

        var nearest = allowed.Where(sight => sight.Answer == shown.Answer).OrderBy(sight => Differences(sight, shown).Count()).ToList();
        var listed = nearest.Take(MostAlternatives).ToList();
        int[] columns = [.. listed.SelectMany(sight => Differences(sight, shown)).Distinct().Order()];
        var alternatives = listed.ConvertAll(sight => Describe(sight, columns));
        if (nearest.Count > listed.Count)
            alternatives.Add($"{Phrases.Number(nearest.Count - listed.Count)} more");
        return
        [
            .. WrongTasks(shown, nearest),
            $"The code shows    {Describe(shown, columns)}{(wrong.HasWaited ? $"  (still, after {Patience})" : "")}",
            .. alternatives.Select((text, index) => $"{(index == 0 ? "The model allows" : "or"),16}  {text}"),
        ];
    }

    string WrongAnswer(bool? answer) => answer switch
    {
        null => $"The task of {failure.Calls[^1].Text} should have ended, and has not after {Patience}.",
        true => $"{failure.Calls[^1].Text} returns true, but the model refuses it.",
        false => $"{failure.Calls[^1].Text} returns false, but the model allows it.",
    };

    /// <summary>Names tasks only where every sight that the model allows differs in that way.</summary>
    IEnumerable<string> WrongTasks(Sight shown, List<Sight> allowed)
    {
        if (Blame(TaskColumn.Waits) is { } late)
            yield return $"A wake-up is lost: {late} should have ended.";
        if (Blame(TaskColumn.Ended) is { } early)
            yield return $"A task has ended too soon: {early} should still wait.";
        if (Blame(TaskColumn.ReturnedFalse) is { } refused)
            yield return $"The model has allowed the action, so {refused} should not give false.";

        string? Blame(long value)
        {
            var wrong = allowed.ConvertAll(sight =>
                Differences(sight, shown).Where(column => Columns[column] is TaskColumn && shown.Values[column] == value).ToList());
            if (wrong.Exists(columns => columns.Count == 0))
                return null;
            var certain = wrong[0].FindAll(column => wrong.TrueForAll(columns => columns.Contains(column)));
            return certain.Count > 0
                ? Phrases.List(certain.ConvertAll(TaskOf))
                : string.Join(" or ", wrong.SelectMany(columns => columns).Distinct().Order().Select(TaskOf));
        }
    }

    string TaskOf(int column)
    {
        int index = failure.Calls.FindLastIndex(call => call.TaskColumn == column);
        return $"the task of {failure.Calls[index].Text} from call {index + 1}";
    }
}
