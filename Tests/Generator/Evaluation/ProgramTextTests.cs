using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

public sealed class ProgramTextTests
{
    [Fact]
    public void A_program_is_read_as_it_was_written()
    {
        var compilation = Subject.Compile(
        [
            new RandomTemplate(new Dice(0, 0)).Write("Agent"), RandomTemplate.SharedSource,
            new RandomSystem(new Dice(0, 0)).Write("Linked"), RandomSystem.SharedSource,
        ]);
        var extremes = new Conditional(new Number(long.MinValue), new GiveUp("(`"), new Number(null));
        var odd = new Procedure("`a` ``", new([0]), new([0]), extremes);
        StepProgram[] programs =
        [
            new Subject(compilation).Lower().Program,
            new Subject(compilation, "Linked.Net").Lower().Program,
            new(1, new([odd]), new([new(null, new([null, new(null, 0)]), new([null, 0]))])),
        ];

        Assert.All(programs, program =>
        {
            string text = ProgramText.Write(program);
            var read = ProgramText.Read(ProgramText.Format, text, withMarks: true);

            Assert.True(program with { Marks = read.Marks } == read);
            Assert.Equal(text, ProgramText.Write(read));
            Assert.DoesNotContain('#', ProgramText.Write(ProgramText.Read(ProgramText.Format, text)));
        });
    }

    [Fact]
    public void A_later_format_asks_for_an_update() =>
        Assert.Contains("Update the PiisDsl package", Assert.Throws<InvalidModelException>(() => ProgramText.Read(4, "")).Message);

    [Theory]
    [InlineData("exit 1")]
    [InlineData("block 2 (exit 1)")]
    [InlineData("[block 1 [] exit 1]")]
    public void An_exit_without_its_block_is_refused(string body) =>
        Assert.Throws<InvalidModelException>(() => ProgramText.Read(1, $"registers 0 procedure 0 `A.B` [] [] {body}"));

    [Fact]
    public void A_text_that_is_cut_short_is_refused()
    {
        const string Text = "registers 1 procedure 0 `A.B` [0] [] [let(@(f0.1(r0) 2) !add(i32 s0.0 -1)) each([0] [me] 0 unknown(`why`))]";

        Assert.Single(ProgramText.Read(1, Text).Procedures);
        for (int length = "registers 1 p".Length; length < Text.Length; length++)
            Assert.Throws<InvalidModelException>(() => ProgramText.Read(1, Text[..length]));
    }
}
