using PiisDsl.Execution;
using PiisDsl.Language.Models;

namespace PiisDsl.Validation;

/// <summary>The moves of one initiator with one choice: one for each way to give it agent arguments and a partner.</summary>
/// <param name="start">Has the action, the choice and the initiator.</param>
internal sealed class Offer(Population population, Move start)
{
    const int MostInitiators = 8;
    const int MostChoices = 32;
    const int MostMoves = 64;

    public Move Start => start;

    public Move[] Moves => field ??= start.Action!.Roles.Count > 1 ? [.. Casting.Complete(population, start).Take(MostMoves)] : [start];

    public bool HasAllCasts => Moves.Length < MostMoves;

    /// <summary>It is one of a random few, as its action has very many.</summary>
    public bool IsSample { get; init; }

    /// <summary>The offers of all actions of a system.</summary>
    public static List<Offer> All(TransitionSystem model, Population population, Random random)
    {
        var offers = new List<Offer>();
        foreach (var action in model.Actions)
        {
            int initiators = action.IsSync || action.Owner == model.Shape.EnvironmentIndex ? 1 : population.Agents[action.Owner];
            bool isSample = initiators > MostInitiators || action.ChoiceCount > MostChoices;
            foreach (int number in Sample(initiators, MostInitiators, random))
            {
                int? initiator = action.IsSync ? null : population.MemberOf(action.Owner, number);
                foreach (int choice in Sample(action.ChoiceCount, MostChoices, random))
                    offers.Add(new Offer(population, new Move(action, choice, initiator, null)) { IsSample = isSample });
            }
        }

        return offers;
    }

    /// <summary>Some of the numbers below a count. The least and the greatest are among them, as mistakes gather there.</summary>
    static int[] Sample(int count, int most, Random random)
    {
        int[] numbers = new int[Math.Min(count, most)];
        for (int index = 1; index < numbers.Length; index++)
            numbers[index] = count <= most ? index : index == 1 ? count - 1 : random.Next(count);
        return numbers;
    }
}
