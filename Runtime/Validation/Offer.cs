using PiisDsl.Execution;
using PiisDsl.Language.Models;

namespace PiisDsl.Validation;

/// <summary>The moves of one initiator with one choice: one for each way to give it agent arguments and a partner.</summary>
internal sealed record Offer(Move[] Moves)
{
    const int MostInitiators = 8;
    const int MostChoices = 32;
    const int MostMoves = 64;

    public bool HasAllCasts => Moves.Length < MostMoves;

    /// <summary>It is one of a random few, as its action has very many.</summary>
    public bool IsSample { get; init; }

    /// <summary>The offers of all actions of a system.</summary>
    public static List<Offer> All(TransitionSystem model, Population population, Random random)
    {
        var offers = new List<Offer>();
        foreach (var action in model.Actions)
        {
            var initiators = Casting.Initiators(population, action).ToList();
            bool isSample = initiators.Count > MostInitiators || action.ChoiceCount > MostChoices;
            foreach (int initiator in Sample(initiators.Count, MostInitiators, random))
            {
                foreach (int choice in Sample(action.ChoiceCount, MostChoices, random))
                    offers.Add(Of(population, new Move(action, choice, initiators[initiator], null)) with { IsSample = isSample });
            }
        }

        return offers.FindAll(offer => offer.Moves.Length > 0);
    }

    public static Offer Of(Population population, Move start) => new([.. Casting.Complete(population, start).Take(MostMoves)]);

    /// <summary>Some of the numbers below a count. The least and the greatest are among them, as mistakes gather there.</summary>
    static int[] Sample(int count, int most, Random random)
    {
        int[] numbers = new int[Math.Min(count, most)];
        for (int index = 1; index < numbers.Length; index++)
            numbers[index] = count <= most ? index : index == 1 ? count - 1 : random.Next(count);
        return numbers;
    }
}
