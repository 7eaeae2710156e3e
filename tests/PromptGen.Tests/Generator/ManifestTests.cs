using PromptGen.Generator.Pipeline;

namespace PromptGen.Tests.Generator;

public class ManifestTests
{
    [Theory]
    [InlineData(@"C:\App", @"C:\App\prompts\chat\a.md", "prompts", @"c:\app\prompts\chat\a.md")]
    [InlineData(@"D:\", @"D:\prompts\chat\a.md", "prompts", @"D:\prompts\chat\a.md")]
    [InlineData(@"C:\App", @"D:\chat\a.md", @"D:\", @"D:\chat\a.md")]
    [InlineData("/app", "/chat/a.md", "/", "/chat/a.md")]
    public void A_file_is_found_however_its_root_and_its_path_are_spelled(
        string project,
        string listed,
        string root,
        string given
    ) =>
        Assert.Equal(
            "chat/a.md",
            Read($"project\t{project}\nfile\t{listed}\t{root}").Find(TestProject.TextOf(given, ""))?.Path
        );

    [Fact]
    public void Files_that_differ_only_in_case_stay_apart()
    {
        var manifest = Read("project\t/app\nfile\t/app/prompts/a.md\tprompts\nfile\t/app/prompts/A.md\tprompts");

        Assert.Equal("a.md", manifest.Find(TestProject.TextOf("/app/prompts/a.md", "")).Path);
    }

    [Fact]
    public void The_lock_file_is_found_on_a_drive_of_either_case() =>
        Assert.True(Read("project\tC:\\App").IsLock(TestProject.TextOf(@"c:\App\prompts.lock.json", "")));

    private static Manifest Read(string text) => Manifest.Read(TestProject.TextOf(Manifest.FileName, text), default);
}
