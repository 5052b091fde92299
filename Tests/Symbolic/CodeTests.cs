using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Symbolic;

namespace PiisDsl.Tests.Symbolic;

public sealed class CodeTests
{
    static readonly Domain[] Domains =
    [
        new BooleanDomain(),
        new IntegerDomain(0, 5),
        new IntegerDomain(-3, 2),
        new IntegerDomain(7, 7),
        new IntegerDomain(long.MinValue, long.MinValue + 2),
        new IntegerDomain(long.MaxValue - 1, long.MinValue + 1) { IsUnsigned64 = true },
        new EnumDomain("Gaps", new([new("A", -4), new("B", 0), new("C", 9)]), IsFlags: false),
        new EnumDomain("Late", new([new("A", 5), new("B", 6), new("C", 7)]), IsFlags: false),
        new EnumDomain("Ends", new([new("A", long.MinValue), new("B", long.MaxValue)]), IsFlags: false),
        new EnumDomain("Bits", new([new("A", 1), new("B", 8), new("C", long.MinValue)]), IsFlags: true),
    ];

    static readonly long?[] Numbers =
        [null, .. Enumerable.Range(-5, 17), long.MinValue, long.MinValue + 1, long.MinValue + 9, long.MaxValue];

    [Fact]
    public void Words_have_the_codes_that_values_have()
    {
        using var bdd = new BddManager();
        foreach (var domain in Domains.Concat(Domains.Select(domain => domain with { IsNullable = true })))
        {
            foreach (long? value in Numbers)
            {
                var (bits, isInRange) = Codes.Encode(domain, Word.Of(bdd, value));
                Assert.Equal((domain, value, domain.TryEncode(value, out ulong code)), (domain, value, isInRange.IsEverything));
                if (!isInRange.IsEverything)
                    continue;
                Assert.Equal((long)code, Word.Unsigned(bdd, bits).ValueAt([]));
                Assert.Equal(value, Codes.Decode(bdd, domain, bits).ValueAt([]));
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Division_rounds_as_it_does_in_CSharp(bool isRemainder)
    {
        using var bdd = new BddManager();
        var operation = new Compute(isRemainder ? Operator.Remainder : Operator.Divide, new(32, true), false, null, null);
        var result = WordOperators.Apply(operation, Nibble(0), Nibble(4));
        for (int pair = 0; pair < 256; pair++)
        {
            bool[] assignment = [.. Enumerable.Range(0, 8).Select(bit => ((pair >> bit) & 1) != 0)];
            int left = pair << 28 >> 28, right = pair << 24 >> 28;
            Assert.Equal(right == 0, bdd.Evaluate(result.Throws, assignment));
            if (right != 0)
                Assert.Equal(isRemainder ? left % right : left / right, result.Value.ValueAt(assignment));
        }

        Word Nibble(int first) => new([.. Enumerable.Range(first, 4).Select(bdd.Variable)], bdd.False);
    }
}
