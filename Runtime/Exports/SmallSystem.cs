using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Exports;

/// <summary>Lists the states and steps of one system one by one, the nearest first, up to a bound.</summary>
internal sealed class SmallSystem(ActiveModel model, Population population)
{
    public const int MostStates = 3_000;

    /// <summary>False once <see cref="Steps"/> has left out a state.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>Each state is the values of each member. One more than the bound shows that there are too many.</summary>
    public List<long?[][]> InitialStates => field ??= new InitialCalls(model.Behaviour, population, model.Job).States(MostStates + 1);

    /// <summary>Every step that moves or faults.</summary>
    public IEnumerable<(long?[][] From, Move Move, StepResult Result)> Steps()
    {
        var simulator = new Simulator(model.Behaviour, population, model.Job);
        var known = new LocalStates();
        var pending = new Queue<long?[][]>();
        InitialStates.ForEach(Reach);
        while (pending.TryDequeue(out var state))
        {
            foreach (var move in model.TransitionSystem.Actions.SelectMany(MovesOf))
            {
                model.Job.Checkpoint();
                var result = simulator.Take(state, move);
                if (result.Status == CallStatus.Moved)
                    Reach([.. state.Select((values, member) => result.Changes.GetValueOrDefault(member, values))]);
                if (result.Status != CallStatus.Disabled)
                    yield return (state, move, result);
            }
        }

        void Reach(long?[][] state)
        {
            long?[] joined = [.. state.SelectMany(values => values)];
            if (known.Find(joined) is not null)
                return;
            IsComplete &= known.Count < MostStates;
            if (!IsComplete)
                return;
            known.Add(joined);
            pending.Enqueue(state);
        }
    }

    IEnumerable<Move> MovesOf(JointAction action) =>
        Casting.Initiators(population, action).SelectMany(initiator => Casting.MovesOf(population, action, initiator));
}
