using PromptGen.Compiler.Text;
using PromptGen.Loading;

namespace PromptGen.Tests.Loading;

public class MissingIncludeTests
{
    [Theory]
    [InlineData("p{0}.md", "tonne")]
    [InlineData("f{0}/p.md", "tonne")]
    [InlineData("p{0}.md", "tonne{0}")]
    public void The_loader_s_work_grows_with_the_number_of_prompts(string path, string include) =>
        AssertLinear(count =>
        {
            var loader = PromptLoader.FromTexts(Files(count, path, include));
            foreach (var id in loader.Ids)
                Assert.Throws<PromptLoadException>(() => loader.Get(id));
        });

    [Fact]
    public void So_does_the_generator_s() =>
        AssertLinear(count =>
            Assert.Equal(
                count,
                new TestProject(Files(count, "p{0}.md", "tonne"))
                    .Build()
                    .Errors.Count(error => error.EndsWith("Did you mean 'tone'?", StringComparison.Ordinal))
            )
        );

    [Theory]
    [InlineData("tonne", "tone")]
    [InlineData("sing", "sign")]
    [InlineData("a/sing", "a/sign")]
    [InlineData("deep/foter", "deep/footer")]
    public void A_suggestion_is_from_the_file_or_from_the_root(string include, string meant)
    {
        var files = Files(0, "", "");
        (files["a/p.md"], files["a/_sign.md"], files["a/deep/_footer.md"]) = ($"{{{{ include '{include}' }}}}", "", "");

        Assert.EndsWith(
            $"Did you mean '{meant}'?",
            Assert.Throws<PromptLoadException>(PromptLoader.FromTexts(files).Validate).Message
        );
    }

    [Theory]
    [InlineData("temprature", "temperature")]
    [InlineData("tempertaure", "temperature")]
    [InlineData("etmperatur", "temperature")]
    [InlineData("temperaturs", "temperature")]
    [InlineData("Temperatures", "temperatures")]
    [InlineData("tmprature", "temperature")]
    [InlineData("tmprture", null)]
    public void The_first_of_the_nearest_names_is_meant(string word, string meant) =>
        Assert.Equal(meant, Spelling.Closest(word, ["model", "temperature", "temperatures"]));

    private static Dictionary<string, string> Files(int count, string path, string include) =>
        Enumerable
            .Range(0, count)
            .Select(n => (path.Replace("{0}", $"{n}"), $"{{{{ include '{include.Replace("{0}", $"{n}")}' }}}}"))
            .Append(("_tone.md", "Be kind."))
            .ToDictionary();

    private static void AssertLinear(Action<int> run)
    {
        long Allocated(int count)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            run(count);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        run(1);
        Assert.InRange((double)Allocated(400) / Allocated(100), 1, 5);
    }
}
