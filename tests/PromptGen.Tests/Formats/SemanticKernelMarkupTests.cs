using Microsoft.Extensions.AI;

namespace PromptGen.Tests.Formats;

public class SemanticKernelMarkupTests
{
    private const string Name = "p/skprompt.txt";

    [Fact]
    public void A_message_that_is_commented_out_is_not_sent_and_keeps_its_parameter()
    {
        var project = new TestProject
        {
            [Name] =
                "<!-- <message role=\"system\">Offer {{$gift}}.</message> -->\n<message role=\"user\">{{$question}}</message>",
        };

        Assert.DoesNotContain("PG0111", project.Build().Ids);
        Assert.Equal("user:\nHelp?\n", project.Text("""prompts.P("a refund", "Help?")"""));
    }

    [Theory]
    [InlineData("<chat><message role='user'>a</message></chat>", "", "[user]a")]
    [InlineData(
        "<message role='system'>R & D</message><message role='user'>b</message>",
        "PG0116  ",
        "[system]R & D[user]b"
    )]
    [InlineData("<message role='system'>a<message role='user'>b</message>", "PG0116 >", "[system]a[user]b")]
    [InlineData("<message role='user'>Lost <text>a</text></message>", "PG0111 Lost", "[user]a")]
    [InlineData("<message role='system'/><message role='user'>a</message>", "", "[user]a")]
    public void What_is_not_sent_as_it_seems_gets_a_warning(string text, string problems, string messages)
    {
        var file = new CheckedFile(text, Name);

        Assert.Equal((problems, messages), (file.Problems, file.Messages()));
    }

    [Theory]
    [InlineData("<message role='system'>a</message><message role='u{{$r}}'>b</message>", "PG0006 u{{$r}}")]
    [InlineData("{{ don't {{$a}}", "PG0002 '")]
    [InlineData("{{ 'a' 'b' }}", "PG0002 'a' 'b'")]
    public void What_cannot_be_honoured_is_refused(string text, string problem) =>
        Assert.StartsWith(problem, new CheckedFile(text, Name).Problems);

    [Fact]
    public void Media_keeps_its_stated_type() =>
        Assert.Equal(
            "audio/wav",
            new Everywhere(
                "<message role='user'><audio mimetype='audio/wav'>http://127.0.0.1/a</audio></message>",
                Name
            ).Agreed("p", "{}", prompt => ((UriContent)prompt.ToMessages()[0].Contents[0]).MediaType)
        );

    [Theory(Timeout = 20_000)]
    [InlineData("<!--")]
    [InlineData("<a '")]
    [InlineData("<a ' \" b=")]
    [InlineData("<message role='user'>")]
    [InlineData("<message role='user'><![CDATA[a]]></message><!-- -->")]
    [InlineData("{{ {")]
    public Task A_large_file_is_read_in_linear_time(string piece) =>
        Task.Run(() =>
        {
            var text =
                "<message role='user'>a</message>" + string.Concat(Enumerable.Repeat(piece, 400_000 / piece.Length));

            Assert.DoesNotContain("PG0009", new CheckedFile(text, Name).Problems);
        });
}
