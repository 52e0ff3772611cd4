//! People's names, as creators, as subjects and as plain headings.

use super::{HEADING, NAMED_PERSON, PERSON, assert_only, assert_pass};
use crate::outcomes::Outcome::{Flagged, Suggested};

#[test]
#[rustfmt::skip]
fn one_finding_offers_a_creators_whole_name() {
    assert_only("untl", PERSON, "personal-name", &[
        ("Henry Ford IV", Suggested("Ford, Henry, IV")),
        ("Maria dos Santos", Suggested("dos Santos, Maria")),
        ("Santos, Maria dos", Suggested("dos Santos, Maria")),
        ("Whitfield,Ada", Suggested("Whitfield, Ada")),
        ("Whitfield , Ada", Suggested("Whitfield, Ada")),
        ("Reese, Tom, M.S.", Suggested("Reese, Tom")),
        ("Reese, Tom M.D.", Suggested("Reese, Tom")),
        ("Reese, Tom, Ph. D., FRS", Suggested("Reese, Tom")),
        ("Reese, Tom (Ph.D.)", Suggested("Reese, Tom")),
        ("Reese, Tom, C.E.", Suggested("Reese, Tom")),
        ("Tom Reese, M.A.", Suggested("Reese, Tom")),
        ("Reese, Thomas \"Buck\"", Suggested("Reese, Thomas")),
        ("Reese, Thomas 'Buck'", Suggested("Reese, Thomas")),
        ("Reese, Thomas (Tom)", Suggested("Reese, Thomas")),
        ("Reese, William (Bill)", Suggested("Reese, William")),
        ("Dr. Wm. J.K. “Buck” van der Berg Jr., Ph.D.", Suggested("van der Berg, William J. K., Jr.")),
        ("Lin, C. - H.", Suggested("Lin, C.-H.")),
        ("Lin, C.- H.", Suggested("Lin, C.-H.")),
        ("Lin, C-H", Suggested("Lin, C.-H.")),
        ("C.-H. Lin", Suggested("Lin, C.-H.")),
        ("Rowling, JK", Suggested("Rowling, J. K.")),
        ("Rowling, J K", Suggested("Rowling, J. K.")),
        ("J.K.Rowling", Suggested("Rowling, J. K.")),
        ("Rowling J. K.", Suggested("Rowling, J. K.")),
        ("Davis, J.Mark", Suggested("Davis, J. Mark")),
        ("Donahue - Smith, James", Suggested("Donahue-Smith, James")),
        ("James Donahue-Smith", Suggested("Donahue-Smith, James")),
        ("Cocke, Jr., Jesse", Suggested("Cocke, Jesse, Jr.")),
        ("Cocke Jr., Jesse", Suggested("Cocke, Jesse, Jr.")),
        ("Cocke, Jesse Jr", Suggested("Cocke, Jesse, Jr.")),
        ("Cocke, Jesse II", Suggested("Cocke, Jesse, II")),
        ("Cocke, Jesse Jr., 1830-1886", Suggested("Cocke, Jesse, Jr., 1830-1886")),
        ("Mrs. Harry Morris", Suggested("Morris, Mrs. Harry")),
        ("Mrs. Morris, Harry", Suggested("Morris, Mrs. Harry")),
        ("Dr. Morris, Harry", Suggested("Morris, Harry")),
        ("Morris, Harry (Mrs.)", Suggested("Morris, Mrs. Harry")),
        ("Morris, Mrs. Hattie", Suggested("Morris, Hattie")),
        ("Morris, Reverend Harry", Suggested("Morris, Harry")),
        ("Morris, Lt. Col. Harry", Suggested("Morris, Harry")),
        ("Morris, Harry, Rev.", Suggested("Morris, Harry")),
        ("Lieutenant Ross", Suggested("Ross, Lieutenant")),
        ("Morris, Harry, editor", Suggested("Morris, Harry")),
        ("Morris, Harry, Director of Public Works", Suggested("Morris, Harry")),
        ("Photographer: Harry Morris", Suggested("Morris, Harry")),
        ("Morris, Harry - Editor", Suggested("Morris, Harry")),
        ("Morris, Harry (editor)", Suggested("Morris, Harry")),
        ("Morris, Harry, B.Arch., LCSW", Suggested("Morris, Harry")),
        ("Morris, Jr. Harry", Suggested("Morris, Harry, Jr.")),
        ("Braun, Wernher Von", Suggested("Von Braun, Wernher")),
        ("Morris, Chas.", Suggested("Morris, Charles")),
        ("Morris, Robt. E.", Suggested("Morris, Robert E.")),
        ("Cox, Jesse 1793-1879", Suggested("Cox, Jesse, 1793-1879")),
        ("Jesse Cox, 1793-1879", Suggested("Cox, Jesse, 1793-1879")),
        ("José Ortega y Gasset", Suggested("Ortega y Gasset, José")),
        ("Dick Van Dyke", Suggested("Van Dyke, Dick")),
        ("Frank Church", Suggested("Church, Frank")),
        ("Thandiwe Okonjo", Suggested("Okonjo, Thandiwe")),
        ("Linden Michael", Flagged),
    ]);
}

#[test]
#[rustfmt::skip]
fn authorized_and_unclear_names_are_left_alone() {
    assert_pass("untl", PERSON, &[
        "Sitting Bull, 1831-1890", "Sitting Bull", "Madonna, 1958-", "Voltaire", "Malcolm X",
        "Henry VIII", "John Paul II", "Elizabeth II, Queen of Great Britain, 1926-2022",
        "Pius II, Pope, 1405-1464", "Erasmus of Rotterdam", "Mao Zedong", "Ban Ki-moon",
        "Leonardo, da Vinci, 1452-1519", "Catherine, of Siena", "Umar ibn Ali", "Chief Joseph",
        "王羲之", "Лев Толстой", "Vega, Ventura de la, 1807-1865", "Howard, Arthur, Sir",
        "Wood, Henry, Mrs., 1814-1887", "Cassano Serra, duca di", "Van Dyke, M. D.",
        "Lloyd George, M. A.", "Smith, M. S.", "Smith, D. R.", "Smith, J. R.", "Smith, John M. A.",
        "Smith, Ed", "Smith, Della", "Nguyen, Thi Van", "Hsieh, P.-c.", "O'Neal, H. P.",
        "Cooke, Tim (Tim A.)", "Gates, Bill (William)", "Smith, John (Painter)",
        "Morris, Mrs. Harry (Hattie)", "Lloyd George, Mary Ann", "García Márquez, Gabriel José",
        "Church, Frank", "Child, Julia", "King, Martin Luther, Jr., 1929-1968",
        "Chaucer, Geoffrey, d. 1400", "Mentelin, Johann, ca. 1410-1478", "Hernandez, Toby.",
        "Bishop, Elizabeth", "Major, John", "Judge, Mike", "Love, Dean A.", "Newkey-Burden, Chas",
        "Smith, John V.", "Van Cliburn", "Press, Frank",
    ]);
}

#[test]
#[rustfmt::skip]
fn a_named_person_keeps_title_and_nickname() {
    assert_only("untl", NAMED_PERSON, "personal-name", &[
        ("Mary Ann Smith (Polly)", Suggested("Smith, Mary Ann (Polly)")),
        ("Mary (Polly) Smith", Suggested("Smith, Mary (Polly)")),
        ("Smith, Mary (Polly) Ann", Suggested("Smith, Mary Ann (Polly)")),
        ("Smith, Mary \"Polly\"", Suggested("Smith, Mary (Polly)")),
        ("Reese, Tom, Col.", Suggested("Reese, Col. Tom")),
        ("Reese, Tom Col.", Suggested("Reese, Col. Tom")),
        ("Col. Reese, Tom", Suggested("Reese, Col. Tom")),
        ("Col. Tom Reese Jr.", Suggested("Reese, Col. Tom, Jr.")),
        ("Sam Ervin", Suggested("Ervin, Sam")),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_named_person_needs_a_surname() {
    assert_only("untl", NAMED_PERSON, "surname-missing", &[
        ("Fred", Suggested("")),
        ("Mary Ann", Suggested("")),
        ("Tom R.", Suggested("")),
        ("Grandma", Suggested("")),
        ("Billy Bob", Suggested("")),
        ("Miss Hattie", Suggested("")),
        ("Uncle Henry", Suggested("")),
        ("(Pee Wee)", Suggested("")),
        ("Unknown, Fred", Suggested("")),
        ("Unidentified soldier", Suggested("")),
        ("Fred (Shorty)", Suggested("")),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_surname_alone_names_a_person() {
    assert_pass("untl", NAMED_PERSON, &[
        "Garvin", "Lee", "Garvin, Mr.", "Smith, Dr. Mary", "Smith, John, Jr. (Buck)",
        "Geronimo, 1829-1909",
    ]);
}

#[test]
#[rustfmt::skip]
fn several_people_are_one_fault() {
    assert_only("untl", PERSON, "several-names", &[
        ("Reed, Ann; Cole, Tom", Flagged),
        ("Reed, Ann & Cole, Tom", Flagged),
        ("Ann Reed and Tom Cole", Flagged),
        ("Ann and Tom Reed", Flagged),
        ("Reed, Ann and Tom", Flagged),
        ("Reed, Mr. and Mrs. Tom", Flagged),
        ("Mr. and Mrs. Tom Reed", Flagged),
        ("Ann Reed, Tom Cole", Flagged),
        ("Reed, Ann, Cole, Tom", Flagged),
        ("Reed, A. B., Cole, T., and Tate, L.", Flagged),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_stand_in_is_never_inverted() {
    assert_only("untl", PERSON, "unnamed-agent", &[
        ("Staff Photographer", Suggested("")),
        ("Photographer, Staff", Suggested("")),
        ("Unknown Artist", Suggested("")),
        ("Anon.", Suggested("")),
        ("Not listed", Suggested("")),
        ("Various Authors", Suggested("")),
        ("N/A", Suggested("")),
        ("Houston Post Staff Photographer", Flagged),
        ("Ann Reed et al.", Flagged),
        ("Reed, Ann, and others", Flagged),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_heading_is_inverted_when_it_is_a_persons() {
    assert_only("hrc", HEADING, "personal-name", &[
        ("David Foster Wallace", Suggested("Wallace, David Foster")),
        ("Margaret Sorrenson", Suggested("Sorrenson, Margaret")),
        ("Dr. Ann Reed", Suggested("Reed, Ann")),
        ("Sir John Tenniel", Suggested("Tenniel, John, Sir")),
        ("Don DeLillo; Weeks, Edward, editor", Suggested("DeLillo, Don; Weeks, Edward, editor")),
    ]);
}

#[test]
#[rustfmt::skip]
fn other_headings_pass() {
    assert_pass("hrc", HEADING, &[
        "Green, Anna Katharine, 1846-1935", "Queen, Ellery", "Gentry, Helen, 1897-",
        "Byron, George Gordon Byron, Baron, 1788-1824", "Horace Liveright, Inc.",
        "Bulstrode, Richard, Sir, 1610-1711, former owner",
        "Hooper, W. H. (William Harcourt), engraver", "Morris, William, 1834-1896, printer/press",
        "Beethoven, Ludwig van", "Unidentified artist", "Night Rider", "Kelmscott Press",
        "Virginia Tech", "Victoria Advocate", "Sam Houston State", "George Eastman House",
        "Mary Kay Cosmetics", "Joseph Abeles Studio", "Alfred A. Knopf (Firm)",
        "Charles Scribner's Sons", "Texas A & M University", "Anna Maria Island", "Carnegie Hall",
        "Walt Disney Pictures",
    ]);
}
